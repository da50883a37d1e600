import { availableParallelism } from 'node:os';
import { type Pair, percentile, race, secondsOf } from '../compare';
import { withLoadedServer } from '../loaded-server';
import { faultline, onOneCore } from '../processes';
import type { Workbench } from '../workbench';

function batching(bench: Workbench, name: string, backend: string, requests: number): Pair {
  const withBatch = (size: number) => (): Promise<number[]> =>
    withLoadedServer(bench, { FAULTLINE_BACKEND: backend, FAULTLINE_MAX_BATCH: size }, async ({ send }) => {
      await send(requests / 4);
      let times: number[] = [];
      const seconds = await secondsOf(async () => (times = await send(requests)));
      return [requests / seconds, percentile(times, 0.5), percentile(times, 0.99)];
    });
  const latencies = ['p50', 'p99'].map((which) => ({ name: `${name}_${which}`, unit: 'ms', isCost: true }));
  return { figures: [{ name, unit: 'requests/s' }, ...latencies], ours: withBatch(64), peer: withBatch(1) };
}

/** Batches spread TensorFlow's cost for each call. The kernels have little such cost, so both are shown. */
export async function* serving(bench: Workbench): AsyncGenerator<Pair> {
  await faultline(bench, ['setup']);
  yield batching(bench, 'batched_vs_unbatched', 'native', 800);
  yield batching(bench, 'batched_vs_unbatched_wasm', 'wasm', 2000);
}

/** The one core is set by affinity: with one thread asked for, a server's lanes and V8's helpers would still use more. */
export async function* cores(bench: Workbench): AsyncGenerator<Pair> {
  const files = bench.pathOf('test').replace('rows-', 'codrep-');
  const predict = (): Promise<string> => faultline(bench, ['predict', files]);
  yield race('predict_all_cores_vs_one', predict, () => onOneCore(predict));
  // The command does little but send and print, which leaves the cores to the server.
  const served = (): Promise<number[]> =>
    withLoadedServer(bench, { FAULTLINE_THREADS: availableParallelism() }, async ({ address, send }) => {
      await send(200);
      return [await secondsOf(() => faultline(bench, ['predict', files, '--server', address]))];
    });
  yield {
    figures: [{ name: 'inference_all_cores_vs_one', unit: 's', isCost: true }],
    ours: served,
    peer: () => onOneCore(served),
  };
}
