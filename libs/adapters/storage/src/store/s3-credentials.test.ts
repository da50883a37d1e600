import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { readSettings } from '@faultline/config';
import { temporaryFolder } from '@faultline/testing';
import { afterAll, afterEach, beforeEach, expect, it, vi } from 'vitest';
import { connectStorage } from '../storage';

const ROLES = '/latest/meta-data/iam/security-credentials/';
const HOUR = 3_600_000;
const tokenFile = join(temporaryFolder(), 'token');
let [requests, grants, stsStatus, hasBucket] = [[], 0, 200, true];

function grant() {
  const Expiration = new Date(Date.now() + HOUR).toISOString();
  return { AccessKeyId: `key${++grants}`, SecretAccessKey: 'secret', Token: `session${grants}`, Expiration };
}

/** S3, STS and both metadata services, answering in the shapes that AWS documents. */
function answer({ method, url, headers, body }): [number, string] {
  if (url === '/latest/api/token')
    return method === 'PUT' && headers['x-aws-ec2-metadata-token-ttl-seconds'] ? [200, 'imds'] : [400, ''];
  if (url.startsWith('/latest/') && headers['x-aws-ec2-metadata-token'] !== 'imds') return [401, ''];
  if (url === ROLES) return [200, 'trainer'];
  if (url === `${ROLES}trainer`) return [200, JSON.stringify({ Code: 'Success', ...grant() })];
  if (url === '/container')
    return headers.authorization === 'jwt' ? [200, JSON.stringify(grant())] : [401, ''];
  if (url === '/sts') {
    const { Action, RoleArn, WebIdentityToken } = Object.fromEntries(new URLSearchParams(body));
    if (stsStatus !== 200) return [stsStatus, ''];
    if (`${Action} ${RoleArn} ${WebIdentityToken}` !== 'AssumeRoleWithWebIdentity arn:role jwt')
      return [400, '<ErrorResponse><Error><Code>InvalidIdentityToken</Code></Error></ErrorResponse>'];
    const { Token: SessionToken, ...rest } = grant();
    const fields = Object.entries({ SessionToken, ...rest }).map(
      ([key, value]) => `<${key}>${value}</${key}>`,
    );
    return [200, `<Credentials>${fields.join('\n')}</Credentials>`];
  }
  if (method === 'PUT' && url === '/faultline') hasBucket = true;
  return hasBucket && url.startsWith('/faultline')
    ? [200, '']
    : [404, '<Error><Code>NoSuchBucket</Code></Error>'];
}

const server = createServer(async (request, response) => {
  const { method, url, headers } = request;
  const seen = { method, url, headers, body: await text(request) };
  requests.push(seen);
  const [status, body] = answer(seen);
  response.writeHead(status).end(body);
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const mock = `http://127.0.0.1:${server.address().port}`;

beforeEach(() => {
  [requests, grants, stsStatus, hasBucket] = [[], 0, 200, true];
  writeFileSync(tokenFile, 'jwt\n');
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) vi.stubEnv(name, undefined);
  vi.stubEnv('AWS_ENDPOINT_URL_STS', `${mock}/sts`);
  vi.stubEnv('AWS_EC2_METADATA_SERVICE_ENDPOINT', mock);
});
afterEach(() => void vi.unstubAllEnvs().useRealTimers());
afterAll(() => void server.close());

async function storeWith(variables: Record<string, string>) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  const always = { FAULTLINE_S3_ENDPOINT: mock, FAULTLINE_OUTAGE_SECONDS: '0' };
  return (await connectStorage(readSettings({}, { ...always, ...variables }))).store;
}

function lastSigner() {
  const { headers } = requests.at(-1);
  return [/Credential=(\w+)/.exec(headers.authorization)[1], headers['x-amz-security-token']];
}

const OUR_KEYS = { FAULTLINE_S3_ACCESS_KEY: 'ours', FAULTLINE_S3_SECRET_KEY: 'secret' };
const AWS_KEYS = { AWS_ACCESS_KEY_ID: 'aws', AWS_SECRET_ACCESS_KEY: 'secret', AWS_SESSION_TOKEN: 'theirs' };
const WEB_IDENTITY = { AWS_WEB_IDENTITY_TOKEN_FILE: tokenFile, AWS_ROLE_ARN: 'arn:role' };
const CONTAINER = {
  AWS_CONTAINER_CREDENTIALS_FULL_URI: `${mock}/container`,
  AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE: tokenFile,
};

it.each([
  ['our keys first', { ...OUR_KEYS, ...AWS_KEYS, ...WEB_IDENTITY }, ['ours', undefined]],
  ['a session token', { ...OUR_KEYS, FAULTLINE_S3_SESSION_TOKEN: 'mine' }, ['ours', 'mine']],
  ["AWS's keys", { ...AWS_KEYS, ...WEB_IDENTITY }, ['aws', 'theirs']],
  ['a web identity', WEB_IDENTITY, ['key1', 'session1']],
  ["a container's role", CONTAINER, ['key1', 'session1']],
  ["an instance's role", { FAULTLINE_S3_INSTANCE_ROLE: 'true' }, ['key1', 'session1']],
])('signs with %s', async (_, variables, signer) => {
  const store = await storeWith(variables);
  await Promise.all([store.check(), store.check()]);
  await store.check();
  expect(lastSigner()).toEqual(signer);
  expect(grants).toBe(signer[0] === 'key1' ? 1 : 0);
});

it.each([
  [{}, 'FAULTLINE_S3_ACCESS_KEY'],
  [{ FAULTLINE_S3_ACCESS_KEY: 'ours', ...WEB_IDENTITY }, 'FAULTLINE_S3_SECRET_KEY'],
  [{ ...AWS_KEYS, AWS_SECRET_ACCESS_KEY: ' ' }, 'AWS_SECRET_ACCESS_KEY is empty'],
  [{ ...OUR_KEYS, FAULTLINE_S3_INSTANCE_ROLE: 'true' }, 'choose one'],
])('refuses %j, and asks no server', async (variables, message) => {
  await expect(storeWith(variables)).rejects.toThrow(message);
  expect(requests).toEqual([]);
});

it('renews credentials early, and keeps them while they last if it cannot', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const store = await storeWith(WEB_IDENTITY);
  const signerAfter = async (milliseconds: number) => {
    vi.setSystemTime(Date.now() + milliseconds);
    await store.check();
    return lastSigner()[0];
  };
  expect([await signerAfter(0), await signerAfter(HOUR - 60_000)]).toEqual(['key1', 'key2']);
  stsStatus = 503;
  expect(await signerAfter(HOUR - 60_000)).toBe('key2');
  await expect(signerAfter(60_000)).rejects.toMatchObject({ kind: 'unavailable' });
});

it('says why an identity was refused, and does not take that for an outage', async () => {
  writeFileSync(tokenFile, 'forged');
  await expect((await storeWith(WEB_IDENTITY)).check()).rejects.toMatchObject({
    kind: 'conflict',
    message: `no S3 credentials from ${mock}/sts: HTTP 400 InvalidIdentityToken`,
  });
});

it('makes its bucket in its region', async () => {
  hasBucket = false;
  await (await storeWith({ ...OUR_KEYS, FAULTLINE_S3_REGION: 'eu-west-1' })).put('a', Buffer.from('b'));
  expect(requests.find(({ url }) => url === '/faultline').body).toContain('<LocationConstraint>eu-west-1<');
});
