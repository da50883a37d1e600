import { isNative } from '../backend/backend';
import type { KernelSet } from './kernel-set';
import { nativeKernels } from './native';
import { wasmKernels } from './wasm';

/** Those of the current back end. */
export const kernels = (): KernelSet => (isNative() ? nativeKernels : wasmKernels);
