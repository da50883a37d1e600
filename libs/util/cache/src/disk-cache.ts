import { createHash, randomUUID } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

export interface CacheOptions {
  folder: string;
  /** 0 turns the cache off. */
  maxBytes: number;
  /** Names the code that computes the values. Entries of other code are never found, and age out. */
  build: string;
}

const FORMAT_VERSION = 1;
const CHECKSUM_BYTES = 32;
const BLOCK_BYTES = 4096;
/** Trimming lists every entry, so it makes room for more than one scan. */
const SHARE_KEPT = 0.8;
/** Lists the sizes written, so that the total is known without listing the entries. */
const LEDGER = 'sizes';
/** An entry or its draft. Nothing else is ever removed, in case the folder is one that the user shares. */
const OWN_FILE = /^[\da-f]{64}(\.[\da-f-]{36})?$/;

const onDisk = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;
const checksumOf = (name: string, body: Buffer): Buffer =>
  createHash('sha256').update(name).update(body).digest();

/** A cache that cannot be used costs time, and nothing else. */
function unlessFailing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Values that can be computed again. Any number of processes may share it, and a damaged entry is a miss. */
export class DiskCache {
  private readonly folder: string;

  constructor(readonly options: CacheOptions) {
    this.folder = join(options.folder, `v${FORMAT_VERSION}`);
  }

  has(key: string[]): boolean {
    return this.options.maxBytes > 0 && existsSync(join(this.folder, this.nameOf(key)));
  }

  get(key: string[]): unknown {
    if (this.options.maxBytes === 0) return undefined;
    const name = this.nameOf(key);
    const path = join(this.folder, name);
    return unlessFailing((): unknown => {
      const bytes = readFileSync(path);
      const body = bytes.subarray(CHECKSUM_BYTES);
      if (!checksumOf(name, body).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
      unlessFailing(() => utimesSync(path, new Date(), new Date()));
      return deserialize(body);
    });
  }

  set(key: string[], value: unknown): void {
    if (this.options.maxBytes === 0) return;
    const [name, body] = [this.nameOf(key), serialize(value)];
    const size = onDisk(CHECKSUM_BYTES + body.length);
    if (size > SHARE_KEPT * this.options.maxBytes) return;
    const path = join(this.folder, name);
    unlessFailing(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      appendFileSync(join(this.folder, LEDGER), `${size}\n`);
      const draft = `${path}.${randomUUID()}`;
      writeFileSync(draft, Buffer.concat([checksumOf(name, body), body]));
      renameSync(draft, path);
    });
  }

  /** Over the limit, drops the entries that were used longest ago. */
  trim(): void {
    const { maxBytes } = this.options;
    if (maxBytes === 0 || this.sizeByLedger() <= maxBytes) return;
    unlessFailing(() => {
      const entries = readdirSync(this.folder)
        .filter((name) => OWN_FILE.test(name))
        .flatMap((name) => {
          const path = join(this.folder, name);
          const status = statSync(path, { throwIfNoEntry: false });
          return status ? [{ path, size: onDisk(status.size), usedAt: status.mtimeMs }] : [];
        });
      let total = entries.reduce((sum, { size }) => sum + size, 0);
      for (const { path, size } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
        if (total <= SHARE_KEPT * maxBytes) break;
        rmSync(path, { force: true, recursive: true });
        total -= size;
      }
      writeFileSync(join(this.folder, LEDGER), `start\n${total}\n`);
    });
  }

  /** Infinite unless the ledger goes back to a count of the entries. */
  private sizeByLedger(): number {
    const text = unlessFailing(() => readFileSync(join(this.folder, LEDGER), 'latin1')) ?? '';
    const [mark, ...sizes] = text.trim().split('\n');
    const total = sizes.reduce((sum, size) => sum + Number(size), 0);
    return mark === 'start' && total >= 0 ? total : Infinity;
  }

  private nameOf(key: string[]): string {
    const hash = createHash('sha256');
    for (const part of [this.options.build, process.versions.v8, ...key])
      hash.update(`${part.length}:`).update(part);
    return hash.digest('hex');
  }
}
