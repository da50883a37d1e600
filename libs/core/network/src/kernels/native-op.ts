import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { type Graph, GRAPH_TAG, graphOfCopies } from './native-graph';

interface Attribute {
  name: string;
  type: number;
  value: number | boolean;
}

/** The part of tfjs-node's back end that runs any TensorFlow kernel. */
interface NativeBackend {
  binding: Record<'TF_ATTR_TYPE' | 'TF_ATTR_BOOL' | 'TF_FLOAT' | 'TF_INT32' | 'TF_INT64', number> & {
    createTensor(shape: number[], type: number, values: Int32Array): number;
    deleteTensor(id: number): void;
    executeOp(name: string, attributes: Attribute[], inputs: number[], outputs: number): unknown[];
    loadSavedModel(folder: string, tags: string): number;
    runSavedModel(session: number, inputs: number[], inputNames: string, outputNames: string): unknown[];
  };
  isUsingGpuDevice: boolean;
  getInputTensorIds(tensors: Tensor[]): number[];
  createOutputTensor(metadata: unknown): Tensor;
}

/** A number is an int64 scalar. */
type Inputs = (Tensor | number)[];
type Flags = Record<string, boolean>;
export type Attributes = Record<string, boolean | 'float32' | 'int32'>;

const nativeBackend = (): NativeBackend => tf.backend() as unknown as NativeBackend;

/** The package's own Int64Scalar is never freed, so those handles are made and deleted here. */
function withHandles(inputs: Inputs, run: (ids: number[]) => unknown[]): Tensor[] {
  const backend = nativeBackend();
  const { binding } = backend;
  const ids = inputs.map((input) =>
    typeof input === 'number'
      ? binding.createTensor([], binding.TF_INT64, Int32Array.of(input, 0))
      : backend.getInputTensorIds([input])[0],
  );
  try {
    return run(ids).map((output) => backend.createOutputTensor(output));
  } finally {
    ids.forEach((id, index) => typeof inputs[index] === 'number' && binding.deleteTensor(id));
  }
}

/** Runs a kernel that TensorFlow.js does not expose. */
export function runNative(kernel: string, inputs: Inputs, outputs: number, attributes: Attributes): Tensor[] {
  const { binding } = nativeBackend();
  const types = { float32: binding.TF_FLOAT, int32: binding.TF_INT32 };
  const encoded = Object.entries(attributes).map(([name, value]) =>
    typeof value === 'boolean'
      ? { name, type: binding.TF_ATTR_BOOL, value }
      : { name, type: binding.TF_ATTR_TYPE, value: types[value] },
  );
  return withHandles(inputs, (ids) => binding.executeOp(kernel, encoded, ids, outputs));
}

/** `tf.gather` would read the indexes back, to check them. */
export function gatherNative(x: Tensor, indexes: Tensor): Tensor2D {
  const types: Attributes = { Tparams: 'float32', Tindices: 'int32', Taxis: 'int32' };
  return runNative('GatherV2', [x, indexes, tf.scalar(0, 'int32')], 1, types)[0] as Tensor2D;
}

type Session = (inputIds: number[]) => unknown[];

/** By kernel, flags and number of copies. There are a handful, and they last as long as the process. */
const sessions = new Map<string, Session>();

function openSession({ text, feeds, fetches }: Graph): Session {
  const { binding } = nativeBackend();
  const folder = mkdtempSync(join(tmpdir(), 'faultline-graph-'));
  try {
    writeFileSync(join(folder, 'saved_model.pbtxt'), text);
    const id = binding.loadSavedModel(folder, GRAPH_TAG);
    return (inputIds) => binding.runSavedModel(id, inputIds, feeds.join(), fetches.join());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a kernel on each set of inputs, side by side: for one that cannot keep two cores busy by itself. */
export function runNativeTogether(
  kernel: string,
  calls: Inputs[],
  outputs: number,
  flags: Flags,
): Tensor[][] {
  // A session would bring every input and output back from the GPU.
  if (nativeBackend().isUsingGpuDevice)
    return calls.map((inputs) => runNative(kernel, inputs, outputs, { T: 'float32', ...flags }));
  const types = calls[0].map((input) => (typeof input === 'number' ? 'DT_INT64' : 'DT_FLOAT'));
  const key = JSON.stringify([kernel, flags, calls.length]);
  const session =
    sessions.get(key) ?? openSession(graphOfCopies(kernel, calls.length, types, outputs, flags));
  sessions.set(key, session);
  const results = withHandles(calls.flat(), session);
  return calls.map(() => results.splice(0, outputs));
}
