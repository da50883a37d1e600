import { readFileSync } from 'node:fs';

/** The exports of libs/core/scoring/assembly, where their parameters are named. */
type Kernels = Record<
  'applyGates' | 'listIds' | 'listNonZeros' | 'poolSpans' | 'runLstm' | 'softmax' | 'sumTerms',
  (...parameters: number[]) => void
> & { memory: { buffer: ArrayBuffer; grow(pages: number): void } };

/** Node has it, but its types come only with those of a browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

let compiled: object | undefined;

/** An instance of the kernels, whose memory is handed out in order and freed with the instance. */
export class Arena {
  readonly kernels: Kernels;
  private end: number;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(new URL('kernels.wasm', import.meta.url)));
    this.kernels = new WebAssembly.Instance(compiled).exports;
    this.end = this.kernels.memory.buffer.byteLength;
  }

  /** The address of memory that may hold anything. */
  reserve(bytes: number): number {
    const address = this.end;
    this.end += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    const missing = this.end - this.kernels.memory.buffer.byteLength;
    if (missing > 0) this.kernels.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  copy({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.reserve(byteLength);
    new Uint8Array(this.kernels.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** Good until the next reservation, which may move the memory. */
  floatsAt(address: number, length: number): Float32Array {
    return new Float32Array(this.kernels.memory.buffer, address, length);
  }

  /** Takes back what `work` reserves. */
  scoped<Result>(work: () => Result): Result {
    const { end } = this;
    try {
      return work();
    } finally {
      this.end = end;
    }
  }
}
