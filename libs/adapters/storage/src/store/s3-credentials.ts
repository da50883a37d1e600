import { readFile } from 'node:fs/promises';
import { checkNotBlank, type Settings } from '@faultline/config';
import { describeFileError, Failure, InputError, messageOf } from '@faultline/errors';
import type { ClientOptions } from 'minio';
import { CredentialProvider } from 'minio/dist/esm/CredentialProvider.mjs';
import { Credentials } from 'minio/dist/esm/Credentials.mjs';

const ANSWER_MS = 4000;
const RENEW_BEFORE_MS = 4 * 60_000;
const RENEW_AGAIN_MS = 10_000;

/** Looks a field up in what a server answered. */
type Grant = (field: string) => string | undefined;

/**
 * The client's own IamAwsProvider will not do: in 8.0.7 it reads `AccessKeyID` where AWS sends `AccessKeyId`,
 * refuses a container's answer for lack of `Code`, and can ask no other STS than Amazon's.
 */
class RenewingProvider extends CredentialProvider {
  private held?: { credentials: Credentials; expiresAt: number };
  private renewAt = 0;
  private renewal?: Promise<Credentials>;

  constructor(private readonly ask: () => Promise<Grant>) {
    super({ accessKey: '', secretKey: '' });
  }

  override async getCredentials(): Promise<Credentials> {
    if (this.held && Date.now() < Math.min(this.renewAt, this.held.expiresAt)) return this.held.credentials;
    this.renewal ??= this.renew().finally(() => (this.renewal = undefined));
    return this.renewal;
  }

  private async renew(): Promise<Credentials> {
    this.renewAt = Date.now() + RENEW_AGAIN_MS;
    try {
      const field = await this.ask();
      const [accessKey, secretKey] = [field('AccessKeyId'), field('SecretAccessKey')];
      const sessionToken = field('SessionToken') ?? field('Token');
      const expiresAt = Date.parse(field('Expiration') ?? '');
      if (!accessKey || !secretKey || Number.isNaN(expiresAt))
        throw new Failure('conflict', 'the answer to a request for S3 credentials holds none');
      this.held = { credentials: new Credentials({ accessKey, secretKey, sessionToken }), expiresAt };
      this.renewAt = Math.max(this.renewAt, expiresAt - RENEW_BEFORE_MS);
    } catch (error) {
      if (!this.held || Date.now() >= this.held.expiresAt) throw error;
    }
    return this.held.credentials;
  }
}

const inXml =
  (text: string): Grant =>
  (field) =>
    new RegExp(`<${field}>([^<]*)<`).exec(text)?.[1].trim();

function inJson(text: string): Grant {
  try {
    const fields = JSON.parse(text) as Record<string, string | undefined> | null;
    return (field) => fields?.[field];
  } catch {
    // The parser's message would quote the answer.
    return () => undefined;
  }
}

async function answerOf(url: string, request: RequestInit): Promise<string> {
  const fail = (kind: 'unavailable' | 'conflict', why: string): Failure =>
    new Failure(kind, `no S3 credentials from ${url}: ${why}`);
  const { status, text } = await fetch(url, {
    ...request,
    redirect: 'manual',
    signal: AbortSignal.timeout(ANSWER_MS),
  })
    .then(async (response) => ({ status: response.status, text: await response.text() }))
    .catch((error: Error) => Promise.reject(fail('unavailable', messageOf(error.cause ?? error))));
  if (status === 200) return text;
  const code = inXml(text)('Code') ?? '';
  const mayPass = status >= 500 || status === 429 || /^(Throttling|IDPCommunicationError)/.test(code);
  throw fail(mayPass ? 'unavailable' : 'conflict', `HTTP ${status} ${code}`.trim());
}

/** Read for every request, because the platform replaces the file. */
async function tokenIn(path: string): Promise<string> {
  const text = await readFile(path, 'utf8').catch((cause: unknown) =>
    Promise.reject(new InputError(`${path}: ${describeFileError(cause)}`)),
  );
  checkNotBlank(path, text);
  return text.trim();
}

function webIdentity(tokenFile: string, region: string, env: NodeJS.ProcessEnv): () => Promise<Grant> {
  const domain = region.startsWith('cn-') ? 'amazonaws.com.cn' : 'amazonaws.com';
  const url = env.AWS_ENDPOINT_URL_STS || env.AWS_ENDPOINT_URL || `https://sts.${region}.${domain}`;
  return async () => {
    const body = new URLSearchParams({
      Action: 'AssumeRoleWithWebIdentity',
      Version: '2011-06-15',
      ...(env.AWS_ROLE_ARN && { RoleArn: env.AWS_ROLE_ARN }),
      RoleSessionName: env.AWS_ROLE_SESSION_NAME || 'faultline',
      WebIdentityToken: await tokenIn(tokenFile),
    });
    return inXml(await answerOf(url, { method: 'POST', body }));
  };
}

function containerRole(url: string, env: NodeJS.ProcessEnv): () => Promise<Grant> {
  return async () => {
    const file = env.AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE;
    const authorization = file ? await tokenIn(file) : env.AWS_CONTAINER_AUTHORIZATION_TOKEN;
    return inJson(await answerOf(url, { headers: authorization ? { authorization } : {} }));
  };
}

function instanceRole(env: NodeJS.ProcessEnv): () => Promise<Grant> {
  const server = (env.AWS_EC2_METADATA_SERVICE_ENDPOINT || 'http://169.254.169.254').replace(/\/$/, '');
  const roles = `${server}/latest/meta-data/iam/security-credentials/`;
  return async () => {
    const token = await answerOf(`${server}/latest/api/token`, {
      method: 'PUT',
      headers: { 'x-aws-ec2-metadata-token-ttl-seconds': '60' },
    });
    const headers = { 'x-aws-ec2-metadata-token': token };
    const [role] = (await answerOf(roles, { headers })).split(/\s/);
    return inJson(await answerOf(roles + role, { headers }));
  };
}

type Signing = Pick<ClientOptions, 'accessKey' | 'secretKey' | 'sessionToken' | 'credentialsProvider'>;

/** Faultline's settings win over AWS's variables. No server is asked unless one of them calls for it. */
export function credentialsOf(settings: Settings, env: NodeJS.ProcessEnv = process.env): Signing {
  const { s3AccessKey: accessKey, s3SecretKey: secretKey, s3SessionToken: sessionToken } = settings;
  const renewing = (ask: () => Promise<Grant>): Signing => ({
    // The client's types name the CommonJS twin of the class.
    credentialsProvider: new RenewingProvider(ask) as unknown as Signing['credentialsProvider'],
  });
  if (accessKey || secretKey || sessionToken) {
    if (settings.s3InstanceRole)
      throw new InputError('FAULTLINE_S3_INSTANCE_ROLE is set, and so are keys for S3; choose one');
    if (accessKey && secretKey) return { accessKey, secretKey, sessionToken };
    throw new InputError('S3 needs FAULTLINE_S3_ACCESS_KEY and FAULTLINE_S3_SECRET_KEY');
  }
  if (settings.s3InstanceRole) return renewing(instanceRole(env));

  const keys = ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN'];
  for (const name of [...keys, 'AWS_CONTAINER_AUTHORIZATION_TOKEN']) checkNotBlank(name, env[name]);
  const [id, secret, session] = keys.map((name) => env[name]);
  if (id && secret) return { accessKey: id, secretKey: secret, sessionToken: session };
  if (id || secret) throw new InputError('S3 needs both AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY');
  if (env.AWS_WEB_IDENTITY_TOKEN_FILE)
    return renewing(webIdentity(env.AWS_WEB_IDENTITY_TOKEN_FILE, env.AWS_REGION || settings.s3Region, env));
  const path = env.AWS_CONTAINER_CREDENTIALS_RELATIVE_URI;
  const container = path ? `http://169.254.170.2${path}` : env.AWS_CONTAINER_CREDENTIALS_FULL_URI;
  if (container) return renewing(containerRole(container, env));
  throw new InputError(
    'S3 needs FAULTLINE_S3_ACCESS_KEY and FAULTLINE_S3_SECRET_KEY, or a role: see docs/operate/deployment.md',
  );
}
