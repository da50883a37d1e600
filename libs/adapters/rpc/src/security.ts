import { createHash, timingSafeEqual } from 'node:crypto';
import { readPem, type Settings } from '@faultline/config';
import { InputError } from '@faultline/errors';
import {
  ChannelCredentials,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  status,
} from '@grpc/grpc-js';

export type TlsSettings = Partial<Pick<Settings, 'tls' | 'tlsCa' | 'tlsCert' | 'tlsKey' | 'tlsClientCa'>>;

function keyPairOf({
  tlsCert,
  tlsKey,
}: TlsSettings): { cert_chain: Buffer; private_key: Buffer } | undefined {
  const [cert_chain, private_key] = [readPem(tlsCert), readPem(tlsKey)];
  if (cert_chain && private_key) return { cert_chain, private_key };
  if (cert_chain || private_key)
    throw new InputError('set both FAULTLINE_TLS_CERT and FAULTLINE_TLS_KEY, or neither');
  return undefined;
}

export function serverCredentials(settings: TlsSettings): ServerCredentials {
  const pair = keyPairOf(settings);
  if (pair)
    return ServerCredentials.createSsl(
      readPem(settings.tlsClientCa) ?? null,
      [pair],
      Boolean(settings.tlsClientCa),
    );
  if (settings.tls || settings.tlsClientCa) {
    throw new InputError('a server needs FAULTLINE_TLS_CERT and FAULTLINE_TLS_KEY to offer TLS');
  }
  return ServerCredentials.createInsecure();
}

export function clientCredentials(settings: TlsSettings): ChannelCredentials {
  const pair = keyPairOf(settings);
  if (!settings.tls && !settings.tlsCa && !pair) return ChannelCredentials.createInsecure();
  return ChannelCredentials.createSsl(readPem(settings.tlsCa), pair?.private_key, pair?.cert_chain);
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Health checks stay open, because Kubernetes probes cannot send a token. */
export function requireToken(token: string): ServerInterceptor {
  const expected = digest(`Bearer ${token}`);
  return (method, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, pass) {
            const isOpen = method.path.startsWith('/grpc.health.v1.Health/');
            if (isOpen || timingSafeEqual(digest(String(metadata.get('authorization')[0])), expected))
              pass(metadata);
            else
              call.sendStatus({
                code: status.UNAUTHENTICATED,
                details: 'the bearer token is missing or wrong',
              });
          },
        }),
    });
}
