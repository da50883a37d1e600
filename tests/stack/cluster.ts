import { randomUUID } from 'node:crypto';
import { readSettings } from '@faultline/config';
import { connect, type Connection } from '@faultline/rpc';
import { connectStorage, type Storage } from '@faultline/storage';
import { temporaryFolder } from '@faultline/testing';
import { afterEach } from 'vitest';
import { createCli, type Environment, listening, start, type Started } from '../support/cli';

const processes: Started[] = [];
const clients: (Connection | Storage['log'])[] = [];

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail')
    for (const { output } of processes) console.error(output.stderr.slice(-3000));
  for (const client of clients.splice(0)) await client.close();
  for (const { child, finished } of processes.splice(0)) {
    child.kill('SIGKILL');
    await finished;
  }
});

/** A corner of the servers that no other test uses, and ways to start services in it. */
export function createCluster(servers: Environment) {
  const id = randomUUID().slice(0, 8);
  const env = {
    ...servers,
    FAULTLINE_KAFKA_TOPIC_PREFIX: id,
    FAULTLINE_S3_PREFIX: `tests/${id}`,
    FAULTLINE_LEASE_SECONDS: '8',
    FAULTLINE_MODEL_POLL_SECONDS: '0.2',
    FAULTLINE_BACKEND: 'wasm',
  };
  return {
    env,
    cli: (more: Environment = {}) => createCli({ ...env, ...more }),
    async storage(more: Environment = {}) {
      const storage = await connectStorage(readSettings({}, { ...env, ...more }));
      clients.push(storage.log);
      return storage;
    },
    /** The service's own main, with a home folder that no other process sees. */
    async service(name: string, more: Environment = {}) {
      const started = start(name, [], {
        ...env,
        FAULTLINE_HOME: temporaryFolder(),
        FAULTLINE_PORT: '0',
        ...more,
      });
      processes.push(started);
      const server = await listening(started);
      const client = connect(server.address);
      clients.push(client);
      return { ...server, client };
    },
  };
}
