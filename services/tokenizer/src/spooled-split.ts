import { setImmediate as pause } from 'node:timers/promises';
import { Spool } from '@faultline/disk';
import { type CodeUnit, JavaParser } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import type { SplitName } from '@faultline/records';
import { NO_OUTLINE, type StoredRecord, unitOf } from './record-work';

const MAX_BUSY_MS = 10;

/** The records of one split, kept on local disk because fitting and encoding each need a pass. */
export class SpooledSplit {
  readonly removed: Record<string, number> = {};

  /** In the order of `kept`, which is final by the time files are parsed. */
  private readonly outlines = Spool.create();
  private kept: number[];

  constructor(
    readonly name: SplitName,
    private readonly spool: Spool,
  ) {
    this.kept = Array.from({ length: spool.length }, (_, index) => index);
  }

  get received(): number {
    return this.spool.length;
  }

  get size(): number {
    return this.kept.length;
  }

  get bytes(): number {
    return this.kept.reduce((sum, index) => sum + this.spool.sizeOf(index), 0);
  }

  addOutline(outline: Uint8Array): void {
    this.outlines.append(outline);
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

  async *readStored(): AsyncGenerator<StoredRecord> {
    let position = 0;
    for await (const record of this.readBytes()) {
      yield { record, outline: position < this.outlines.length ? this.outlines.read(position) : NO_OUTLINE };
      position++;
    }
  }

  /** With roles. */
  async *readUnits(): AsyncGenerator<CodeUnit> {
    const parser = await JavaParser.load();
    for await (const { record, outline } of this.readStored())
      yield unitOf(parser, DataRecord.decode(record), outline, true);
  }

  async *readBytes(): AsyncGenerator<Buffer> {
    let busySince = performance.now();
    for (const index of this.kept) {
      if (performance.now() - busySince > MAX_BUSY_MS) {
        await pause();
        busySince = performance.now();
      }
      yield this.spool.read(index);
    }
  }

  close(): void {
    this.spool.close();
    this.outlines.close();
  }

  /** Keeps the records that `choose` returns, and notes how many this step removed. */
  retain(step: string, choose: (kept: number[]) => number[]): void {
    const kept = choose(this.kept);
    this.removed[step] = this.kept.length - kept.length;
    this.kept = kept;
  }
}
