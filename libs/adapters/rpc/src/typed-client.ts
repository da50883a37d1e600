import { kindOf, messageOf } from '@faultline/errors';
import * as protos from '@faultline/proto/services';
import type { MethodDefinition } from '@grpc/grpc-js';
import pRetry from 'p-retry';
import { type CallOptions, connect, type Connection } from './client';

export interface ClientOptions {
  /** Sent as a bearer token. */
  token?: string;
  /** `true` trusts the system's authorities. Each field is the path of a PEM file. */
  tls?: boolean | { ca?: string; cert?: string; key?: string };
  /** How often a unary call is repeated while the server is busy or out of reach. 5 unless given. */
  retries?: number;
}

/** A request, in which any field may be left out. */
export type Given<T> = T extends Uint8Array | string | number | boolean
  ? T
  : T extends (infer Item)[]
    ? Given<Item>[]
    : { [Field in keyof T]?: Given<T[Field]> };

type Stream<T> = Iterable<Given<T>> | AsyncIterable<Given<T>>;

/** A service's methods as functions. A stream is an iterable, and a failure has a `kind`. */
export type ServiceClient<Service> = {
  [Name in keyof Service]: Service[Name] extends MethodDefinition<infer Request, infer Response>
    ? (
        request: Service[Name]['requestStream'] extends true ? Stream<Request> : Given<Request>,
        options?: CallOptions,
      ) => Service[Name]['responseStream'] extends true ? AsyncGenerator<Response> : Promise<Response>
    : never;
};

export interface Client {
  tokenizer: ServiceClient<protos.TokenizerServiceService>;
  trainer: ServiceClient<protos.TrainerServiceService>;
  inference: ServiceClient<protos.InferenceServiceService>;
  evaluator: ServiceClient<protos.EvaluatorServiceService>;
  close(): void;
}

type Method = MethodDefinition<unknown, unknown>;

const DEFAULT_RETRIES = 5;
const BACKOFF = { minTimeout: 200, maxTimeout: 5000, randomize: true };
/** If one of these got through before the connection broke, a second would do its work again. */
const NOT_REPEATABLE = /\/(StartTraining|Evaluate)$/;

function mayRepeat({ path }: Method, error: unknown): boolean {
  if (kindOf(error) === 'busy') return !messageOf(error).includes('larger than max');
  return kindOf(error) === 'unavailable' && !NOT_REPEATABLE.test(path);
}

function functionOf(connection: Connection, method: Method, retries: number): unknown {
  // Buf's lint holds every request's type to the name of its method.
  const type = (protos as Record<string, unknown>)[`${method.path.split('/')[2]}Request`];
  const filled = (given: unknown): unknown => (type as { create(given: unknown): unknown }).create(given);
  async function* allFilled(stream: Stream<unknown>): AsyncGenerator {
    for await (const given of stream) yield filled(given);
  }
  return (request: unknown, options: CallOptions = {}) => {
    const [stream, { signal }] = [request as Stream<unknown>, options];
    if (method.requestStream && method.responseStream)
      return connection.exchange(method, allFilled(stream), signal, options.timeoutMs);
    if (method.requestStream) return connection.upload(method, allFilled(stream), options);
    if (method.responseStream) return connection.watch(method, filled(request), options);
    return pRetry(() => connection.callOnce(method, filled(request), options), {
      ...BACKOFF,
      retries,
      signal,
      shouldRetry: ({ error }) => mayRepeat(method, error),
    });
  };
}

/** A client of the services at HOST:PORT. It connects at the first call. */
export function createClient(
  address: string,
  { token, tls = false, retries = DEFAULT_RETRIES }: ClientOptions = {},
): Client {
  const { ca, cert, key } = typeof tls === 'object' ? tls : {};
  const connection = connect(address, { token, tls: Boolean(tls), tlsCa: ca, tlsCert: cert, tlsKey: key });
  const clientOf = <Service extends object>(service: Service): ServiceClient<Service> =>
    Object.fromEntries(
      Object.entries(service).map(([name, method]) => [
        name,
        functionOf(connection, method as Method, retries),
      ]),
    ) as ServiceClient<Service>;
  return {
    tokenizer: clientOf(protos.TokenizerServiceService),
    trainer: clientOf(protos.TrainerServiceService),
    inference: clientOf(protos.InferenceServiceService),
    evaluator: clientOf(protos.EvaluatorServiceService),
    close: () => connection.close(),
  };
}
