import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { InputError } from '@faultline/errors';
import type { Repository } from './repository';

interface Blob {
  size: number;
  /** Empty for a blob over the size limit. */
  bytes: Buffer;
}

/** Reads any number of blobs through one git process. Wait for each before asking for the next. */
export class BlobReader {
  private git?: { child: ChildProcessWithoutNullStreams; chunks: AsyncIterator<Buffer> };
  private pending: Buffer = Buffer.alloc(0);

  constructor(
    private readonly repository: Repository,
    private readonly maxBytes: number,
  ) {}

  async read(id: string): Promise<Blob> {
    if (!this.git) {
      const child = this.repository.start(['cat-file', '--batch']);
      child.stderr.resume();
      this.git = { child, chunks: child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer> };
    }
    this.git.child.stdin.write(`${id}\n`);
    while (!this.pending.includes('\n'))
      this.pending = Buffer.concat([this.pending, await this.nextChunk(id)]);
    const headerEnd = this.pending.indexOf('\n');
    const size = Number(/ (\d+)$/.exec(this.pending.toString('latin1', 0, headerEnd))?.[1]);
    this.pending = this.pending.subarray(headerEnd + 1);
    if (Number.isNaN(size)) throw this.missing(id);
    const parts: Buffer[] = [];
    // The content is followed by a line break.
    for (let left = size + 1; left > 0;) {
      if (this.pending.length === 0) this.pending = await this.nextChunk(id);
      const part = this.pending.subarray(0, left);
      if (size <= this.maxBytes) parts.push(part);
      this.pending = this.pending.subarray(part.length);
      left -= part.length;
    }
    return { size, bytes: Buffer.concat(parts).subarray(0, size) };
  }

  close(): void {
    this.git?.child.stdin.end();
    [this.git, this.pending] = [undefined, Buffer.alloc(0)];
  }

  private async nextChunk(id: string): Promise<Buffer> {
    const next = await this.git?.chunks.next();
    if (next?.done === false) return next.value;
    // Git ends at an object that it may not fetch. The next read starts it again.
    this.close();
    throw this.missing(id);
  }

  private missing(id: string): InputError {
    return new InputError(
      `${this.repository.folder}: object ${id} is missing; this is a partial clone, or a damaged one`,
    );
  }
}
