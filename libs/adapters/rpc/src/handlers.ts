import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { kindOf, messageOf } from '@faultline/errors';
import type {
  handleBidiStreamingCall,
  handleClientStreamingCall,
  handleServerStreamingCall,
  handleUnaryCall,
  sendUnaryData,
  StatusObject,
} from '@grpc/grpc-js';
import { unlessRefused } from './limits';
import { statusOfKind } from './status';

// Adapters from async functions and generators to grpc-js callbacks. The signal fires when the client hangs
// up or its deadline passes. The caller is the client's connection, by which work is shared out fairly.

type Handler<Input, Output> = (input: Input, signal: AbortSignal, caller: string) => Output;

/** Details travel in a header, which peers limit. */
const MAX_DETAILS_CHARACTERS = 1500;

function statusOf(error: unknown): Partial<StatusObject> {
  return { code: statusOfKind(kindOf(error)), details: messageOf(error).slice(0, MAX_DETAILS_CHARACTERS) };
}

function signalOf(call: {
  cancelled: boolean;
  once(event: 'cancelled', listener: () => void): unknown;
}): AbortSignal {
  const controller = new AbortController();
  if (call.cancelled) controller.abort();
  call.once('cancelled', () => controller.abort());
  return controller.signal;
}

/** Leaving a plain `for await` would destroy the call before its status is sent. */
async function* requestsOf<Request>(call: Readable): AsyncGenerator<Request> {
  for await (const request of call.iterator({ destroyOnReturn: false }))
    yield unlessRefused(request as Request);
}

async function replyOnce<Response>(
  work: () => Promise<Response>,
  reply: sendUnaryData<Response>,
): Promise<void> {
  try {
    reply(null, await work());
  } catch (error) {
    reply(statusOf(error));
  }
}

async function replyMany<Response>(
  respond: () => AsyncIterable<Response>,
  call: Writable,
  signal: AbortSignal,
): Promise<void> {
  try {
    for await (const response of respond()) {
      signal.throwIfAborted();
      if (!call.write(response)) await once(call, 'drain', { signal });
    }
    call.end();
  } catch (error) {
    call.emit('error', statusOf(error));
  }
}

export function unary<Request, Response>(
  handle: Handler<Request, Promise<Response>>,
): handleUnaryCall<Request, Response> {
  return (call, reply) =>
    void replyOnce(() => handle(unlessRefused(call.request), signalOf(call), call.getPeer()), reply);
}

export function clientStreaming<Request, Response>(
  handle: Handler<AsyncIterable<Request>, Promise<Response>>,
): handleClientStreamingCall<Request, Response> {
  return (call, reply) =>
    void replyOnce(() => handle(requestsOf(call), signalOf(call), call.getPeer()), reply);
}

export function serverStreaming<Request, Response>(
  handle: Handler<Request, AsyncIterable<Response>>,
): handleServerStreamingCall<Request, Response> {
  return (call) => {
    const signal = signalOf(call);
    void replyMany(() => handle(unlessRefused(call.request), signal, call.getPeer()), call, signal);
  };
}

export function bidirectional<Request, Response>(
  handle: Handler<AsyncIterable<Request>, AsyncIterable<Response>>,
): handleBidiStreamingCall<Request, Response> {
  return (call) => {
    const signal = signalOf(call);
    void replyMany(() => handle(requestsOf(call), signal, call.getPeer()), call, signal);
  };
}
