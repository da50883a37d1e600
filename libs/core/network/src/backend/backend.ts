import { existsSync, readFileSync } from 'node:fs';
import { Failure, kindOf, messageOf } from '@faultline/errors';
import { packageFolderIn, receiptPathIn } from './native-location';
import { requireModule, tf } from './tf';

export interface BackendRequest {
  backend: 'auto' | 'native' | 'wasm';
  nativeDir: string;
  threads?: number;
}

export interface BackendInfo {
  name: 'native' | 'wasm';
  device: 'CPU' | 'GPU';
  reason: string;
}

export const isNative = (): boolean => tf.getBackend() === 'tensorflow';

function loadNative({ nativeDir, threads }: BackendRequest): BackendInfo {
  if (!existsSync(receiptPathIn(nativeDir)))
    throw new Failure(
      'not-found',
      `is not installed in ${nativeDir}; "faultline setup" adds it, for faster training`,
    );
  const { route } = JSON.parse(readFileSync(receiptPathIn(nativeDir), 'utf8')) as { route: string };
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '3';
  // oneDNN announces itself whatever the log level, and caches a plan for every shape; ours keep changing.
  process.env.TF_ENABLE_ONEDNN_OPTS ??= '0';
  process.env.TF_FORCE_GPU_ALLOW_GROWTH ??= 'true';
  if (threads) process.env.TF_NUM_INTRAOP_THREADS = process.env.TF_NUM_INTEROP_THREADS = String(threads);
  // The package calls two functions that Node 23 removed and Node 22 warns of.
  Object.assign(requireModule('node:util'), {
    isNullOrUndefined: (value: unknown) => value === null || value === undefined,
    isArray: Array.isArray,
  });
  requireModule(packageFolderIn(nativeDir));
  const { isUsingGpuDevice } = tf.findBackend('tensorflow') as unknown as { isUsingGpuDevice: boolean };
  return {
    name: 'native',
    device: isUsingGpuDevice ? 'GPU' : 'CPU',
    reason: `installed in ${nativeDir} by the ${route} route`,
  };
}

async function loadWasm(reason: string): Promise<BackendInfo> {
  requireModule('@tensorflow/tfjs-backend-wasm');
  if (!(await tf.setBackend('wasm')))
    throw new Failure('unavailable', 'the WebAssembly back end did not start');
  return { name: 'wasm', device: 'CPU', reason };
}

async function load(request: BackendRequest): Promise<BackendInfo> {
  // Turns off TensorFlow.js's warnings, such as the one that two copies of it share the process.
  tf.enableProdMode();
  if (request.backend === 'wasm') return loadWasm('it was asked for');
  try {
    const info = loadNative(request);
    if (!(await tf.setBackend('tensorflow'))) throw new Error('TensorFlow did not start');
    return info;
  } catch (cause) {
    const state = kindOf(cause) === 'not-found' ? '' : 'is not usable: ';
    const problem = `the native back end ${state}${messageOf(cause).split('\n')[0]}`;
    if (request.backend === 'native') throw new Failure('unavailable', problem, { cause });
    return loadWasm(problem);
  }
}

let isSimdPreferred = false;

/** Whether a model that can score on the SIMD kernels should. On a CPU they are quicker than TensorFlow. */
export const prefersSimd = (): boolean => isSimdPreferred;

/** Makes a back end the current one for this process. */
export async function useBackend(request: BackendRequest): Promise<BackendInfo> {
  const info = await load(request);
  isSimdPreferred = request.backend !== 'native' && info.device === 'CPU';
  return info;
}
