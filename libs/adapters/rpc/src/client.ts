import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { codeOf, Failure } from '@faultline/errors';
import {
  Client,
  type ClientReadableStream,
  Metadata,
  type MethodDefinition,
  type ServiceError,
  status,
} from '@grpc/grpc-js';
import pRetry from 'p-retry';
import { keepaliveOptions, silenceMsOf, whenStillConnecting } from './keepalive';
import { MAX_MESSAGE_BYTES } from './limits';
import { clientCredentials, type TlsSettings } from './security';
import { failureOfStatus, isQueueFull } from './status';

export type ClientSecurity = TlsSettings & { token?: string; keepaliveSeconds?: number };

export interface CallOptions {
  timeoutMs?: number;
  signal?: AbortSignal;
}

const DEFAULT_KEEPALIVE_SECONDS = 20;
const WHILE_BUSY = { retries: Infinity, minTimeout: 50, maxTimeout: 1000, randomize: true };
const UNARY_TIMEOUT_MS = 120_000;
/** Streams last as long as their input or their job does. */
const STREAM_TIMEOUT_MS = 7 * 24 * 3600 * 1000;

const streamOptions = ({ timeoutMs = STREAM_TIMEOUT_MS }: CallOptions): { deadline: number } => ({
  deadline: Date.now() + timeoutMs,
});

interface Cancellable {
  cancel(): void;
}

type Method<Request, Response> = Pick<
  MethodDefinition<Request, Response>,
  'path' | 'requestSerialize' | 'responseDeserialize'
>;

/** Calls the methods of generated service definitions, as promises and iterables that throw Failures. */
export class Connection {
  private readonly client: Client;
  private readonly keepaliveSeconds: number;
  private readonly unanswered = new WeakSet<Cancellable>();
  private readonly metadata = new Metadata();

  constructor(
    readonly address: string,
    security: ClientSecurity,
  ) {
    this.keepaliveSeconds = security.keepaliveSeconds ?? DEFAULT_KEEPALIVE_SECONDS;
    this.client = new Client(address, clientCredentials(security), {
      'grpc.max_receive_message_length': 4 * MAX_MESSAGE_BYTES,
      ...keepaliveOptions(this.keepaliveSeconds),
      'grpc.max_reconnect_backoff_ms': 2000,
      'grpc.service_config': JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
      'grpc.enable_http_proxy': Number(!/^(127\.|localhost:|\[::1\]|unix:)/.test(address)),
    });
    if (security.token) this.metadata.set('authorization', `Bearer ${security.token}`);
  }

  /** While the server's queue is full, it waits and tries again, up to the call's deadline. */
  call<Request, Response>(
    method: Method<Request, Response>,
    request: Request,
    { signal, timeoutMs = UNARY_TIMEOUT_MS }: CallOptions = {},
  ): Promise<Response> {
    const deadline = Date.now() + timeoutMs;
    return pRetry(() => this.callOnce(method, request, { signal, timeoutMs: deadline - Date.now() }), {
      ...WHILE_BUSY,
      shouldRetry: ({ error }) => isQueueFull(error) && Date.now() + 2 * WHILE_BUSY.maxTimeout < deadline,
    });
  }

  callOnce<Request, Response>(
    method: Method<Request, Response>,
    request: Request,
    options: CallOptions = {},
  ): Promise<Response> {
    const deadline = Date.now() + (options.timeoutMs ?? UNARY_TIMEOUT_MS);
    return new Promise((resolve, reject) => {
      const call = this.client.makeUnaryRequest(
        ...partsOf(method),
        request,
        this.metadata,
        { deadline },
        (error, response) => {
          stopListening();
          if (error) reject(this.explain(error, call));
          else resolve(response as Response);
        },
      );
      const stopListening = this.watchOver(call, options.signal);
    });
  }

  upload<Request, Response>(
    method: Method<Request, Response>,
    requests: AsyncIterable<Request>,
    options: CallOptions = {},
  ): Promise<Response> {
    return new Promise((resolve, reject) => {
      const ended = new AbortController();
      const call = this.client.makeClientStreamRequest(
        ...partsOf(method),
        this.metadata,
        streamOptions(options),
        (error, response) => {
          stopListening();
          ended.abort();
          if (error) reject(this.explain(error, call));
          else resolve(response as Response);
        },
      );
      const stopListening = this.watchOver(call, options.signal);
      send(requests, call, ended.signal).catch((error: Error) => {
        reject(error);
        call.cancel();
      });
    });
  }

  watch<Request, Response>(
    method: Method<Request, Response>,
    request: Request,
    options: CallOptions = {},
  ): AsyncGenerator<Response> {
    return this.receive(
      this.client.makeServerStreamRequest(...partsOf(method), request, this.metadata, streamOptions(options)),
      options.signal,
    );
  }

  async *exchange<Request, Response>(
    method: Method<Request, Response>,
    requests: AsyncIterable<Request>,
    signal?: AbortSignal,
    timeoutMs?: number,
  ): AsyncGenerator<Response> {
    const call = this.client.makeBidiStreamRequest(
      ...partsOf(method),
      this.metadata,
      streamOptions({ timeoutMs }),
    );
    const ended = new AbortController();
    let inputError: unknown;
    send(requests, call, ended.signal).catch((error: unknown) => {
      inputError = error;
      call.cancel();
    });
    try {
      yield* this.receive(call, signal);
    } catch (error) {
      throw inputError ?? error;
    } finally {
      ended.abort();
    }
  }

  close(): void {
    this.client.close();
  }

  private async *receive<Response>(
    call: ClientReadableStream<Response>,
    signal?: AbortSignal,
  ): AsyncGenerator<Response> {
    // Cancelling emits an error after the loop has stopped listening.
    call.on('error', () => undefined);
    const stopListening = this.watchOver(call, signal);
    try {
      yield* call;
    } catch (error) {
      throw typeof codeOf(error) === 'number' ? this.explain(error as ServiceError, call) : error;
    } finally {
      stopListening();
      call.cancel();
    }
  }

  /** Cancels a call if the signal fires, or if the server never greets. Returns what ends that. */
  private watchOver(call: Cancellable, signal?: AbortSignal): () => void {
    const cancel = (): void => call.cancel();
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel);
    if (this.keepaliveSeconds > 0) {
      whenStillConnecting(this.client.getChannel(), Date.now() + silenceMsOf(this.keepaliveSeconds), () => {
        this.unanswered.add(call);
        cancel();
      });
    }
    return () => signal?.removeEventListener('abort', cancel);
  }

  private explain({ code, details }: ServiceError, call: Cancellable): Error {
    if (this.unanswered.has(call))
      return new Failure('unavailable', `cannot reach the server at ${this.address}: it gives no answer`);
    if (code === status.UNAVAILABLE && details === 'Connection dropped')
      return new Failure(
        'unavailable',
        `the server at ${this.address} stopped answering, or its connection broke`,
      );
    const unreachable =
      code === status.UNAVAILABLE && /connection|name resolution/i.test(details.slice(0, 30));
    // Each layer of grpc-js wraps the cause in words of its own.
    const cause = details.replace(/^.*Last error: (Error: )?/s, '').replace(/\.? Resolution note: *$/, '');
    return failureOfStatus(
      code,
      unreachable ? `cannot reach the server at ${this.address}: ${cause}` : details,
    );
  }
}

function partsOf<Request, Response>(
  method: Method<Request, Response>,
): [string, (request: Request) => Buffer, (bytes: Buffer) => Response] {
  return [method.path, method.requestSerialize, method.responseDeserialize];
}

/** Stops quietly once the call has ended: its status says why. */
async function send<Request>(
  requests: AsyncIterable<Request>,
  call: Writable,
  ended: AbortSignal,
): Promise<void> {
  for await (const request of requests) {
    if (ended.aborted) return;
    if (!call.write(request)) await once(call, 'drain', { signal: ended }).catch(() => undefined);
  }
  call.end();
}

export function connect(address: string, security: ClientSecurity = {}): Connection {
  return new Connection(address, security);
}
