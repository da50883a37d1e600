import { createCertificate } from '@faultline/local-servers';
import { InferenceServiceService } from '@faultline/proto/services';
import { type ClientSecurity, connect } from '@faultline/rpc';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli, type Environment } from './cli';
import { healthOf } from './grpc';

async function outcomeOf(address: string, security: ClientSecurity) {
  const client = connect(address, security);
  return client
    .call(InferenceServiceService.listModels, {})
    .then(
      () => 'accepted',
      (error) => error.kind,
    )
    .finally(() => client.close());
}

export function securityChecks(env: Environment) {
  const cli = createCli(env);

  it('takes the right bearer token only, keeps it out of the log, and leaves health checks open', async () => {
    const { address, output } = await cli.serve(['inference'], {
      FAULTLINE_TOKEN: 'the-secret',
      FAULTLINE_LOG_LEVEL: 'debug',
    });
    const outcomes = await Promise.all(
      [{ token: 'the-secret' }, { token: 'the-secreT' }, {}].map((security) => outcomeOf(address, security)),
    );
    expect(outcomes).toEqual(['accepted', 'denied', 'denied']);
    expect(await healthOf(address, 'liveness')).toBe('SERVING');
    expect(await cli.run(['scan', '-', '--server', address], { input: '' })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('token'),
    });
    await expect.poll(() => output.stderr).toContain('UNAUTHENTICATED');
    expect(output.stderr).not.toMatch(/the-secret/i);
  });

  it('with mutual TLS, talks only when each side knows the other', async () => {
    const folder = temporaryFolder();
    const [server, client, stranger] = ['server', 'client', 'stranger'].map((name) =>
      createCertificate(folder, name),
    );
    const started = await cli.serve(['inference'], {
      FAULTLINE_TLS_CERT: server.cert,
      FAULTLINE_TLS_KEY: server.key,
      FAULTLINE_TLS_CLIENT_CA: client.cert,
    });
    const address = started.address.replace('127.0.0.1', 'localhost');
    const attempts = [
      { tlsCa: server.cert, tlsCert: client.cert, tlsKey: client.key },
      { tlsCa: server.cert, tlsCert: stranger.cert, tlsKey: stranger.key },
      { tlsCa: stranger.cert, tlsCert: client.cert, tlsKey: client.key },
      { tlsCa: server.cert },
      {},
    ];
    const outcomes = [];
    for (const security of attempts) outcomes.push(await outcomeOf(address, security));
    expect(outcomes).toEqual(['accepted', 'unavailable', 'unavailable', 'unavailable', 'unavailable']);
  });
}
