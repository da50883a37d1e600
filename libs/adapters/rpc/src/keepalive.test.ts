import { once } from 'node:events';
import { connect as connectSocket, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { TrainerServiceService } from '@faultline/proto/services';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connect } from './client';
import { serverStreaming } from './handlers';
import { keepaliveOptions } from './keepalive';

const KEEPALIVE_SECONDS = 0.4;

/** A watch that says one thing and then nothing, through a relay that can stop relaying. */
async function quietWatch(serverOptions = {}) {
  const server = new Server({ ...keepaliveOptions(KEEPALIVE_SECONDS), ...serverOptions });
  const seen = { signal: undefined, finish: undefined };
  server.addService(TrainerServiceService, {
    watchJob: serverStreaming(async function* (_, signal) {
      const finished = new Promise((finish) => Object.assign(seen, { signal, finish }));
      yield {};
      await finished;
    }),
  });
  const port = await promisify(server.bindAsync.bind(server))(
    '127.0.0.1:0',
    ServerCredentials.createInsecure(),
  );
  let isFrozen = false;
  const relay = createServer((near) => {
    const far = connectSocket(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ])
      from.on('data', (bytes) => isFrozen || to.write(bytes)).on('error', () => undefined);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    server.forceShutdown();
  });
  // Clients with equal options would share one connection.
  let keepaliveSeconds = KEEPALIVE_SECONDS;
  const connectAgain = () => {
    const client = connect(`127.0.0.1:${relay.address().port}`, {
      keepaliveSeconds: (keepaliveSeconds += 0.01),
    });
    onTestFinished(() => client.close());
    return client.watch(TrainerServiceService.watchJob, { jobId: '' });
  };
  const watching = connectAgain();
  await watching.next();
  return { seen, watching, connectAgain, freeze: () => (isFrozen = true) };
}

it('ends a call on both sides when the other falls silent', async () => {
  const { seen, watching, freeze } = await quietWatch({ 'grpc.max_connection_age_ms': 200 });
  await sleep(500);
  freeze();
  await expect(watching.next()).rejects.toThrow(/the server at [\d.:]+ stopped answering/);
  await vi.waitFor(() => expect(seen.signal.aborted).toBe(true), 20_000);
});

it('gives up on a server that accepts a connection and never greets', async () => {
  const { connectAgain, freeze } = await quietWatch();
  freeze();
  await expect(connectAgain().next()).rejects.toThrow(
    /cannot reach the server at [\d.:]+: it gives no answer/,
  );
});

it('leaves a quiet call alone, even once its connection is retired', async () => {
  const { seen, watching } = await quietWatch({ 'grpc.max_connection_age_ms': 200 });
  const end = watching.next();
  await sleep(5 * KEEPALIVE_SECONDS * 1000);
  seen.finish();
  expect(await end).toMatchObject({ done: true });
});
