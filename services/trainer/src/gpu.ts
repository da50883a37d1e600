import { Failure } from '@faultline/errors';
import type { BackendInfo } from '@faultline/network';

export function checkIsGpu({ name, device, reason }: BackendInfo): void {
  if (device === 'GPU') return;
  const why =
    name === 'wasm'
      ? `the back end is WebAssembly (${reason})`
      : `TensorFlow (${reason}) finds no GPU. It needs the download route of "faultline setup", an NVIDIA driver, CUDA 11 and cuDNN 8`;
  throw new Failure('conflict', `FAULTLINE_DEVICE is gpu, but ${why}`);
}

/** The first complaint about CUDA in TensorFlow's log, such as a library that did not load. */
export function cudaComplaintIn(log: string): string | undefined {
  return /(Could not load dynamic library '[^']*'|failed call to cuInit.*|Could not find cuda drivers.*)/.exec(
    log,
  )?.[1];
}
