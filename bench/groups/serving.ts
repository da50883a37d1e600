import { availableParallelism } from 'node:os';
import { readRecords } from '@faultline/datasets';
import { lex, splitLines } from '@faultline/java';
import { CompleteRequest, InferenceServiceService } from '@faultline/proto/services';
import { connect, type Connection } from '@faultline/rpc';
import { median, type Pair, percentile, race, secondsOf } from '../compare';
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

const FILE_LINES = { least: 500, most: 550 };
const FILES_TO_COMPLETE = 20;

async function filesOf500Lines(bench: Workbench): Promise<string[]> {
  const sources: string[] = [];
  const path = bench.pathOf('valid').replace('rows-', 'sstubs-');
  for await (const { record } of readRecords(path, { labelled: false })) {
    const source = record.file?.source ?? '';
    const { length } = splitLines(source);
    if (length >= FILE_LINES.least && length <= FILE_LINES.most && sources.push(source) === FILES_TO_COMPLETE)
      break;
  }
  if (sources.length < 2) throw new Error(`${path} has too few files of about ${FILE_LINES.least} lines`);
  return sources;
}

/** The wait for the first token after a file's last dot, beside the wait for the same file's scores. */
export async function* completing(bench: Workbench): AsyncGenerator<Pair> {
  const sources = await filesOf500Lines(bench);
  const waitFor =
    (replyTo: (client: Connection, source: string) => () => Promise<unknown>) => (): Promise<number[]> =>
      withLoadedServer(bench, {}, async ({ address }) => {
        const client = connect(address, {});
        const times: number[] = [];
        for (const source of sources) times.push(1000 * (await secondsOf(replyTo(client, source))));
        client.close();
        // The first call loads the model.
        return [median(times.slice(1))];
      });
  yield {
    figures: [{ name: 'first_token_vs_scores', unit: 'ms', isCost: true }],
    ours: waitFor((client, source) => {
      const cut = (lex(source).findLast(({ text }) => text === '.')?.start ?? 0) + 1;
      const request = CompleteRequest.create({ prefix: source.slice(0, cut), tokens: 4 });
      return async () => {
        for await (const reply of client.watch(InferenceServiceService.complete, request)) return reply;
        throw new Error('the server sent no completion');
      };
    }),
    peer: waitFor(
      (client, source) => () =>
        client.call(InferenceServiceService.scoreFile, { model: '', source, explainLines: [] }),
    ),
  };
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
