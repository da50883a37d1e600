import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { connect } from '@faultline/platform/grpc';
import { InferenceServiceService } from '@faultline/proto/services';
import { Random } from '@faultline/random';
import { FAULTLINE, homeOf, type Pair, percentile, secondsOf, type Workbench } from './measure';
import { allRows } from './sample-rows';

const CLIENTS = 32;
const REQUESTS = 1500;

interface LoadedServer {
  pid: number;
  /** Returns each request's time in milliseconds. */
  send(requests: number): Promise<number[]>;
  stop(): Promise<unknown>;
}

/** An inference server on loopback, and clients that each send it one real function at a time. */
export async function startLoadedServer(bench: Workbench, env: object): Promise<LoadedServer> {
  const rows = new Random('bench').shuffle(await allRows(bench.rows('valid')));
  const sources = rows.map(
    ({ row }) => `class A {\n${row?.contextBefore}\n${row?.instance}\n${row?.contextAfter}\n}`,
  );
  const child = spawn(FAULTLINE, ['serve', 'inference', '--host', '127.0.0.1', '--port', '0'], {
    env: { ...process.env, ...homeOf(bench), ...env },
  });
  let address: string | undefined;
  for await (const line of createInterface(child.stderr))
    if ((address = /"address":"(.*?)"/.exec(line)?.[1])) break;
  if (!address) throw new Error('the inference service did not start');
  child.stderr.resume();
  const clients = Array.from({ length: CLIENTS }, () => connect(address));
  return {
    pid: child.pid ?? 0,
    async send(requests) {
      const times: number[] = [];
      let sent = 0;
      await Promise.all(
        clients.map(async (client) => {
          while (sent < requests) {
            const request = { model: '', source: sources[sent++ % sources.length], explainLines: [] };
            times.push(
              1000 * (await secondsOf(() => client.call(InferenceServiceService.scoreFile, request))),
            );
          }
        }),
      );
      return times;
    },
    stop() {
      for (const client of clients) client.close();
      child.kill();
      return once(child, 'exit');
    },
  };
}

export async function* serving(bench: Workbench): AsyncGenerator<Pair> {
  const withBatch = (size: number) => async (): Promise<number[]> => {
    const server = await startLoadedServer(bench, { FAULTLINE_MAX_BATCH: size });
    try {
      await server.send(REQUESTS / 5);
      let times: number[] = [];
      const seconds = await secondsOf(async () => (times = await server.send(REQUESTS)));
      return [REQUESTS / seconds, percentile(times, 0.5), percentile(times, 0.99)];
    } finally {
      await server.stop();
    }
  };
  const latencies = ['p50', 'p99'].map((name) => ({
    name: `batched_vs_unbatched_${name}`,
    unit: 'ms',
    isCost: true,
  }));
  yield {
    figures: [{ name: 'batched_vs_unbatched', unit: 'requests/s' }, ...latencies],
    ours: withBatch(64),
    peer: withBatch(1),
  };
}
