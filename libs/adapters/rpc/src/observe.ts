import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';
import { collectDefaultMetrics, Counter, Histogram, type Registry } from 'prom-client';
import type { Logger } from './logger';

/** Only these carry details that are known not to quote a request. */
const OPERATOR_FAULTS = [status.INTERNAL, status.UNAVAILABLE, status.DATA_LOSS];

/** Counts, times and logs every call. */
export function observeCalls(registry: Registry, logger: Logger): ServerInterceptor {
  const registers = [registry];
  const calls = new Counter({
    name: 'faultline_grpc_calls_total',
    help: 'Finished gRPC calls',
    labelNames: ['method', 'code'],
    registers,
  });
  const durations = new Histogram({
    name: 'faultline_grpc_call_seconds',
    help: 'Duration of gRPC calls',
    labelNames: ['method'],
    registers,
  });
  return ({ path: method }, call) => {
    const stopTimer = durations.startTimer({ method });
    let finished = false;
    const finish = (code: status, details?: string): void => {
      if (finished) return;
      finished = true;
      const entry = { method, code: status[code], seconds: stopTimer() };
      calls.inc({ method, code: entry.code });
      if (OPERATOR_FAULTS.includes(code)) logger.error({ ...entry, cause: details }, 'call failed');
      else logger[code === status.OK ? 'debug' : 'info'](entry, 'call finished');
    };
    return new ServerInterceptingCall(call, {
      start: (next) => next({ onCancel: () => finish(status.CANCELLED) }),
      sendStatus(result, next) {
        finish(result.code, result.details);
        next(result);
      },
    });
  };
}

/** Serves /metrics, and /healthz and /readyz for probes that cannot speak TLS to the gRPC port. */
export async function serveMetrics(
  registry: Registry,
  host: string,
  port: number,
  isReady: () => boolean,
): Promise<Server> {
  collectDefaultMetrics({ register: registry });
  const server = createServer(({ url }, response) => {
    if (url === '/metrics')
      registry.metrics().then(
        (text) => response.setHeader('content-type', registry.contentType).end(text),
        () => response.writeHead(500).end(),
      );
    else if (url === '/healthz') response.end();
    else if (url === '/readyz') response.writeHead(isReady() ? 200 : 503).end();
    else response.writeHead(404).end();
  });
  await once(server.listen(port, host), 'listening');
  return server;
}
