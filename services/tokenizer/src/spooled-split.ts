import { setImmediate as pause } from 'node:timers/promises';
import { Spool } from '@faultline/disk';
import type { Corpus } from '@faultline/encoding';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import type { SplitName } from '@faultline/records';

const MAX_BUSY_MS = 50;

/** The records of one split, kept on local disk because fitting and encoding each need a pass. */
export class SpooledSplit implements Corpus {
  readonly removed: Record<string, number> = {};

  private readonly spool = Spool.create();
  private kept: number[] = [];

  constructor(
    readonly name: SplitName,
    private readonly signal: AbortSignal,
  ) {}

  get received(): number {
    return this.spool.length;
  }

  get size(): number {
    return this.kept.length;
  }

  get bytes(): number {
    return this.kept.reduce((sum, index) => sum + this.spool.sizeOf(index), 0);
  }

  add(record: DataRecord): void {
    this.kept.push(this.spool.length);

    this.spool.append(DataRecord.encode(record).finish());
  }

  sample(limit: number | null, seed: number): void {
    if (limit === null || limit >= this.size) return;
    this.retain('sampling', (kept) => new Random(seed, 'sample', this.name).sample(kept, limit));
  }

  /** Files are often sorted by project, and an encoder may learn from the first records only. */
  shuffle(seed: number): void {
    new Random(seed, 'order', this.name).shuffle(this.kept);
  }

  async *read(): AsyncGenerator<DataRecord> {
    for await (const bytes of this.readBytes()) yield DataRecord.decode(bytes);
  }

  async *readBytes(): AsyncGenerator<Buffer> {
    let busySince = performance.now();
    for (const index of this.kept) {
      if (performance.now() - busySince > MAX_BUSY_MS) {
        await pause();
        busySince = performance.now();
      }
      this.signal.throwIfAborted();
      yield this.spool.read(index);
    }
  }

  close(): void {
    this.spool.close();
  }

  /** Keeps the records that `choose` returns, and notes how many this step removed. */
  retain(step: string, choose: (kept: number[]) => number[]): void {
    const kept = choose(this.kept);
    this.removed[step] = this.kept.length - kept.length;
    this.kept = kept;
  }
}
