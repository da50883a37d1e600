import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** What a child process needs to read a spool. */
export interface SpoolHandle {
  descriptor: number;
  ends: number[];
}

/** Messages on local disk, read back in any order. The file has no name, so even a kill leaves nothing behind. */
export class Spool {
  private constructor(readonly handle: SpoolHandle) {}

  static create(): Spool {
    const path = join(tmpdir(), `faultline-${randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return new Spool({ descriptor, ends: [] });
  }

  static adopt(handle: SpoolHandle): Spool {
    return new Spool(handle);
  }

  get length(): number {
    return this.handle.ends.length;
  }

  append(message: Uint8Array): void {
    const start = this.startOf(this.length);
    for (let done = 0; done < message.length;) {
      done += writeSync(this.handle.descriptor, message, done, message.length - done, start + done);
    }
    this.handle.ends.push(start + message.length);
  }

  sizeOf(index: number): number {
    return this.handle.ends[index] - this.startOf(index);
  }

  read(index: number): Buffer {
    const message = Buffer.allocUnsafe(this.sizeOf(index));
    const read = readSync(this.handle.descriptor, message, 0, message.length, this.startOf(index));
    if (read !== message.length) throw new Error(`the spool file ended early, in message ${index}`);
    return message;
  }

  close(): void {
    closeSync(this.handle.descriptor);
  }

  private startOf(index: number): number {
    return index === 0 ? 0 : this.handle.ends[index - 1];
  }
}
