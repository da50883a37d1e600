import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { readPem, type Settings } from '@faultline/config';
import { codeOf, Failure } from '@faultline/errors';
import { type BucketItem, Client } from 'minio';
import { type Patience, Remote } from '../remote';
import { credentialsOf } from './s3-credentials';
import { checkKey, type Store } from './store';

const SILENCE_MS = 20_000;
const REFUSALS =
  /^(AccessDenied|ExpiredToken|Invalid(AccessKeyId|Token|TokenId|LocationConstraint|BucketName|Request|Argument)|SignatureDoesNotMatch|NoSuchBucket|NotImplemented|AuthorizationHeaderMalformed|MovedPermanently|PermanentRedirect|EntityTooLarge)$|CERT|SIGNATURE/;

function createClient(endpoint: URL, settings: Settings): Client {
  const useSSL = endpoint.protocol === 'https:';
  const protocol = useSSL ? https : http;
  // The client has no time limits of its own.
  const request = (
    options: http.RequestOptions,
    onResponse: (response: http.IncomingMessage) => void,
  ): http.ClientRequest => {
    const pending = protocol.request({ ...options, timeout: SILENCE_MS }, onResponse);
    return pending.on('timeout', () => pending.destroy(new Error(`no answer in ${SILENCE_MS / 1000} s`)));
  };
  return new Client({
    endPoint: endpoint.hostname,
    port: Number(endpoint.port) || undefined,
    useSSL,
    region: settings.s3Region,
    ...credentialsOf(settings),
    transport: { request: request as typeof http.request },
    transportAgent: new protocol.Agent({ keepAlive: true, ca: readPem(settings.s3Ca) }),
    // Its retries print to the console, and cover only some failures. Ours cover all.
    retryOptions: { disableRetry: true },
  });
}

/** Objects under one prefix of one bucket, on MinIO or any S3 server that has conditional writes. */
export class S3Store implements Store {
  readonly location: string;
  private readonly client: Client;
  private readonly remote: Remote;
  private readonly bucket: string;
  private readonly region: string;
  private readonly prefix: string;
  private hasConditionalWrites = false;

  constructor(endpoint: string, settings: Settings, patience: Patience) {
    const url = new URL(endpoint);
    this.bucket = settings.s3Bucket;
    this.region = settings.s3Region;
    this.prefix = settings.s3Prefix ? `${checkKey(settings.s3Prefix.replace(/^\/|\/$/g, ''))}/` : '';
    this.location = `S3 at ${url.origin}/${this.bucket}/${this.prefix}`;
    this.client = createClient(url, settings);
    this.remote = new Remote(this.location, patience, (error) => REFUSALS.test(String(codeOf(error))));
  }

  async get(key: string): Promise<Buffer | undefined> {
    const name = this.nameOf(key);
    return this.remote.patiently(() =>
      this.client
        .getObject(this.bucket, name)
        .then(buffer, (error: unknown) => (isMissing(error) ? undefined : Promise.reject(error))),
    );
  }

  async put(key: string, bytes: Buffer): Promise<void> {
    const name = this.nameOf(key);
    await this.remote.patiently(() =>
      this.inBucket(() => this.client.putObject(this.bucket, name, bytes, bytes.length)),
    );
  }

  async putIfAbsent(key: string, bytes: Buffer): Promise<boolean> {
    // A server that ignored the condition would let two trainers take one version, and say nothing.
    if (!this.hasConditionalWrites) {
      const probe = (): Promise<boolean> => this.create('conditional-write-probe', Buffer.from('1'));
      if ((await probe()) && (await probe()))
        throw new Failure('conflict', `${this.location} ignores If-None-Match, which Faultline needs`);
      this.hasConditionalWrites = true;
    }
    return this.create(key, bytes);
  }

  async list(folder: string): Promise<string[]> {
    const prefix = `${this.nameOf(folder)}/`;
    const items = await this.remote.patiently(() =>
      this.client
        .listObjectsV2(this.bucket, prefix, true)
        .toArray()
        .catch((error: unknown) => (isMissing(error) ? [] : Promise.reject(error))),
    );
    return (items as BucketItem[]).flatMap(({ name }) => name?.slice(this.prefix.length) ?? []).sort();
  }

  async delete(key: string): Promise<void> {
    const name = this.nameOf(key);
    await this.remote.patiently(() =>
      this.client
        .removeObject(this.bucket, name)
        .catch((error: unknown) => isMissing(error) || Promise.reject(error)),
    );
  }

  check(): Promise<void> {
    return this.remote.promptly(() => this.client.bucketExists(this.bucket));
  }

  /** The condition is lost in a multipart upload, which the client starts above 64 MiB. Only small manifests come here. */
  private async create(key: string, bytes: Buffer): Promise<boolean> {
    const name = this.nameOf(key);
    return this.remote.patiently(() =>
      this.inBucket(() =>
        this.client.putObject(this.bucket, name, bytes, bytes.length, { 'If-None-Match': '*' }),
      ).then(
        () => true,
        (error: unknown) => (codeOf(error) === 'PreconditionFailed' ? false : Promise.reject(error)),
      ),
    );
  }

  /** The first write makes the bucket. */
  private async inBucket(write: () => Promise<unknown>): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (codeOf(error) !== 'NoSuchBucket') throw error;
      await this.client
        .makeBucket(this.bucket, this.region)
        .catch(
          (refusal: unknown) => /^BucketAlready/.test(String(codeOf(refusal))) || Promise.reject(refusal),
        );
      await write();
    }
  }

  private nameOf(key: string): string {
    return this.prefix + checkKey(key);
  }
}

function isMissing(error: unknown): boolean {
  return codeOf(error) === 'NoSuchKey' || codeOf(error) === 'NoSuchBucket';
}
