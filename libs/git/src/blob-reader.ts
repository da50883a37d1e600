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
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly chunks: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);

  constructor(
    private readonly repository: Repository,
    private readonly maxBytes: number,
  ) {
    this.child = repository.start(['cat-file', '--batch']);
    this.child.stderr.resume();
    this.chunks = this.child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
  }

  async read(id: string): Promise<Blob> {
    this.child.stdin.write(`${id}\n`);
    while (!this.pending.includes('\n')) this.pending = Buffer.concat([this.pending, await this.nextChunk()]);
    const headerEnd = this.pending.indexOf('\n');
    const size = Number(/ (\d+)$/.exec(this.pending.toString('latin1', 0, headerEnd))?.[1]);
    this.pending = this.pending.subarray(headerEnd + 1);
    if (Number.isNaN(size))
      throw new InputError(`${this.repository.folder}: object ${id} is missing; is this a partial clone?`);
    const parts: Buffer[] = [];
    // The content is followed by a line break.
    for (let left = size + 1; left > 0;) {
      if (this.pending.length === 0) this.pending = await this.nextChunk();
      const part = this.pending.subarray(0, left);
      if (size <= this.maxBytes) parts.push(part);
      this.pending = this.pending.subarray(part.length);
      left -= part.length;
    }
    return { size, bytes: Buffer.concat(parts).subarray(0, size) };
  }

  close(): void {
    this.child.stdin.end();
  }

  private async nextChunk(): Promise<Buffer> {
    const next = await this.chunks.next();
    if (next.done)
      throw new InputError(
        `${this.repository.folder}: git stopped while reading an object; the repository may be damaged`,
      );
    return next.value;
  }
}
