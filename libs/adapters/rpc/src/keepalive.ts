import { type Http2Session, performServerHandshake } from 'node:http2';
import { PassThrough } from 'node:stream';
import { type ChannelInterface, type ChannelOptions, connectivityState } from '@grpc/grpc-js';

/** A peer may miss this many intervals before it counts as gone. */
const INTERVALS_OF_SILENCE = 3;

export const silenceMsOf = (keepaliveSeconds: number): number =>
  INTERVALS_OF_SILENCE * keepaliveSeconds * 1000;

let isMended = false;

/**
 * Node refuses to ping on a connection that is finishing its last calls, and grpc-js takes that for a dead peer. So
 * keepalive would end every long call on a connection that is being retired or drained. HTTP/2 itself allows the ping.
 */
function allowPingsWhileClosing(): void {
  if (isMended) return;
  isMended = true;
  // Node does not export the class.
  const sample = performServerHandshake(new PassThrough());
  const prototype = Object.getPrototypeOf(Object.getPrototypeOf(sample)) as Http2Session;
  sample.on('error', () => undefined).destroy();
  const { ping } = prototype;
  prototype.ping = function (this: Http2Session, ...args: unknown[]): boolean {
    Object.defineProperty(this, 'closed', { value: false, configurable: true });
    try {
      return Reflect.apply(ping, this, args) as boolean;
    } finally {
      Reflect.deleteProperty(this, 'closed');
    }
  };
}

/** For a client or a server. 0 seconds sends no pings. */
export function keepaliveOptions(seconds: number): ChannelOptions {
  if (seconds === 0) return {};
  allowPingsWhileClosing();
  return { 'grpc.keepalive_time_ms': seconds * 1000, 'grpc.keepalive_timeout_ms': silenceMsOf(seconds) };
}

/** A frozen server's kernel still accepts connections, and grpc-js would wait for its greeting for ever. */
export function whenStillConnecting(channel: ChannelInterface, deadline: number, giveUp: () => void): void {
  const state = channel.getConnectivityState(true);
  if (state !== connectivityState.IDLE && state !== connectivityState.CONNECTING) return;
  channel.watchConnectivityState(state, deadline, (late) =>
    late ? giveUp() : whenStillConnecting(channel, deadline, giveUp),
  );
}
