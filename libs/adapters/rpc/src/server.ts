import { randomUUID } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import type { Settings } from '@faultline/config';
import { InputError, messageOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { connectStorage } from '@faultline/storage';
import { Server, ServerCredentials, type ServerInterceptor, setLogger } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { protoPath as healthProtoPath } from 'grpc-health-check';
import { Registry } from 'prom-client';
import { connect, type Connection } from './client';
import { Health, serviceNameOf } from './health';
import { keepaliveOptions } from './keepalive';
import { MAX_MESSAGE_BYTES, withDecodingLimit } from './limits';
import type { Logger } from './logger';
import { observeCalls, serveMetrics } from './observe';
import { requireToken, serverCredentials } from './security';
import type { Service, ServiceFactory } from './service';

interface RunningServer {
  /** Absent for a private server. */
  address?: string;
  metricsAddress?: string;
  /** A client of this server that needs no settings. */
  connection: Connection;
  /** Stops taking calls, and lets those under way finish for up to the drain time. */
  stop(): Promise<void>;
}

/** Clients reconnect, and so find new replicas, at least this often. Calls under way are not cut. */
const MAX_CONNECTION_AGE_MS = 120_000;

const joinHostPort = (host: string, port: number): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

function createServer(
  services: Service[],
  interceptors: ServerInterceptor[],
  keepaliveSeconds: number,
): Server {
  const server = new Server({
    ...keepaliveOptions(keepaliveSeconds),
    'grpc.max_receive_message_length': MAX_MESSAGE_BYTES,
    'grpc.max_connection_age_ms': MAX_CONNECTION_AGE_MS,
    interceptors,
  });
  for (const { definition, implementation } of services)
    server.addService(withDecodingLimit(definition), implementation);
  return server;
}

async function listen(
  server: Server,
  host: string,
  port: number,
  credentials: ServerCredentials,
): Promise<string> {
  try {
    return joinHostPort(
      host,
      await promisify(server.bindAsync.bind(server))(joinHostPort(host, port), credentials),
    );
  } catch (cause) {
    const problem = messageOf(cause).includes('EADDRINUSE')
      ? 'the port is in use; give another with --port or FAULTLINE_PORT'
      : messageOf(cause);
    throw new InputError(`cannot listen on ${joinHostPort(host, port)}: ${problem}`, { cause });
  }
}

async function drain(server: Server, seconds: number): Promise<void> {
  const timer = setTimeout(() => server.forceShutdown(), seconds * 1000);
  await new Promise((resolve) => server.tryShutdown(resolve));
  clearTimeout(timer);
}

function addReflection(server: Server, services: Service[]): void {
  const names = services.map(serviceNameOf);
  const files = names.map(
    (name) => `faultline/v1/${name.replace(/^.*\.|Service$/g, '').toLowerCase()}.proto`,
  );
  const definitions = loadSync([...files, healthProtoPath], {
    includeDirs: [installedPath('proto')],
    keepCase: true,
  });
  new ReflectionService(definitions, { services: [...names, 'grpc.health.v1.Health'] }).addToServer(server);
}

/**
 * Hosts services on one port. They are also on an inner loopback port, behind a random token, for calls from
 * this process. A private server, which lives for one command, has the inner port alone.
 */
export async function startServer(
  factories: ServiceFactory[],
  settings: Settings,
  logger: Logger,
  audience: 'public' | 'private',
): Promise<RunningServer> {
  const credentials = audience === 'public' ? serverCredentials(settings) : undefined;
  // grpc-js would print plain text among the JSON lines, mostly of failures that it also reports to the caller.
  setLogger({ error: (...parts: unknown[]) => logger.debug(parts.join(' ')) });
  const metrics = new Registry();
  const storage = await connectStorage(settings, (message) => logger.warn(message));
  const privateId = audience === 'private' ? randomUUID() : undefined;
  const context = { settings, storage, logger, metrics, privateId, ownServer: (): Connection => connection };
  const services: Service[] = [];
  for (const create of factories) services.push(await create(context));

  const token = randomUUID();
  const inner = createServer(services, [requireToken(token)], 0);
  const connection = connect(await listen(inner, '127.0.0.1', 0, ServerCredentials.createInsecure()), {
    token,
    keepaliveSeconds: 0,
  });
  const stopInner = async (): Promise<void> => {
    await Promise.all(services.map(async (service) => service.stop?.()));
    connection.close();
    inner.forceShutdown();
    await storage.log.close();
  };
  if (!credentials) return { connection, stop: stopInner };

  const guards = settings.token ? [requireToken(settings.token)] : [];
  const server = createServer(
    services,
    [observeCalls(metrics, logger), ...guards],
    settings.keepaliveSeconds,
  );
  const health = new Health(server, services, logger);
  addReflection(server, services);
  const { host, port, metricsPort, drainSeconds } = settings;
  const address = await listen(server, host, port, credentials);
  const http =
    metricsPort === undefined
      ? undefined
      : await serveMetrics(metrics, host, metricsPort, () => health.isReady);
  void health.keepChecking();
  return {
    address,
    metricsAddress: http && joinHostPort(host, (http.address() as AddressInfo).port),
    connection,
    async stop() {
      health.stop();
      await drain(server, drainSeconds);
      await stopInner();
      http?.close();
    },
  };
}
