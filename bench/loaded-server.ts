import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { InferenceServiceService } from '@faultline/proto/services';
import { connect } from '@faultline/rpc';
import { secondsOf } from './compare';
import { startFaultline } from './processes';
import type { Workbench } from './workbench';

const CLIENTS = 32;

interface LoadedServer {
  pid?: number;
  address: string;
  /** Returns each request's time in milliseconds. */
  send(requests: number): Promise<number[]>;
}

/**
 * An inference server on loopback, and clients that each send it one real function at a time. The server computes
 * on one core unless the settings say otherwise, which leaves a core to the clients.
 */
export async function withLoadedServer<Result>(
  bench: Workbench,
  settings: object,
  work: (server: LoadedServer) => Promise<Result>,
): Promise<Result> {
  const sources = (await bench.rowsOf('valid')).map(
    ({ row }) => `class A {\n${row?.contextBefore}\n${row?.instance}\n${row?.contextAfter}\n}`,
  );
  const args = ['serve', 'inference', '--host', '127.0.0.1', '--port', '0'];
  const child = startFaultline(bench, args, { FAULTLINE_THREADS: 1, ...settings });
  const exited = once(child, 'exit');
  let [address, lastWords] = ['', ''];
  for await (lastWords of createInterface(child.stderr))
    if ((address = /"address":"(.*?)"/.exec(lastWords)?.[1] ?? '')) break;
  if (!address) throw new Error(`the inference service did not start: ${lastWords}`);
  child.stderr.resume();
  const clients = Array.from({ length: CLIENTS }, () => connect(address));

  async function send(requests: number): Promise<number[]> {
    const times: number[] = [];
    let sent = 0;
    await Promise.all(
      clients.map(async (client) => {
        while (sent < requests) {
          const request = { model: '', source: sources[sent++ % sources.length], explainLines: [] };
          times.push(1000 * (await secondsOf(() => client.call(InferenceServiceService.scoreFile, request))));
        }
      }),
    );
    return times;
  }
  try {
    return await work({ pid: child.pid, address, send });
  } finally {
    for (const client of clients) client.close();
    child.kill();
    await exited;
  }
}
