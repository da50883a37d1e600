import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '@faultline/errors';
import { z } from 'zod';

const text = z.string().optional();
const whole = (min: number, max: number): z.ZodType<number> => z.coerce.number().int().min(min).max(max);
const port = whole(0, 65_535);
const folder = (...fallback: string[]): z.ZodType<string> =>
  z
    .string()
    .default(join(...fallback))
    .transform((path) => resolve(path));

const CACHES = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'faultline');

/** Each key is read from the variable that spells it: `nativeDir` from FAULTLINE_NATIVE_DIR. */
const schema = z.object({
  home: folder(homedir(), '.faultline'),
  backend: z.enum(['auto', 'native', 'wasm']).default('auto'),
  device: z.enum(['auto', 'gpu']).default('auto'),
  nativeDir: folder(CACHES, 'native'),
  cacheDir: folder(CACHES, 'scans'),
  cacheMb: whole(0, 1_000_000).default(512),
  threads: whole(1, 1024).optional(),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),

  kafkaBrokers: z
    .string()
    .regex(/^[^\s,/]+:\d+(\s*,\s*[^\s,/]+:\d+)*$/, 'give HOST:PORT, or several with commas')
    .optional(),
  kafkaTopicPrefix: z
    .string()
    .regex(/^\w[\w.-]{0,62}$/)
    .default('faultline'),
  kafkaRetentionHours: whole(1, 876_000).default(168),
  kafkaTls: z.stringbool().default(false),
  kafkaCa: text,
  kafkaCert: text,
  kafkaKey: text,
  kafkaSaslMechanism: z.enum(['plain', 'scram-sha-256', 'scram-sha-512']).optional(),
  kafkaUsername: text,
  kafkaPassword: text,

  s3Endpoint: z
    .string()
    .regex(/^https?:\/\/[\w.-]+(:\d{1,5})?\/?$/, 'give http://HOST:PORT or https://HOST')
    .optional(),
  s3Bucket: z
    .string()
    .regex(/^[a-z\d][a-z\d.-]{1,61}[a-z\d]$/)
    .default('faultline'),
  s3Prefix: text,
  s3Region: z.string().default('us-east-1'),
  s3AccessKey: text,
  s3SecretKey: text,
  s3SessionToken: text,
  s3InstanceRole: z.stringbool().default(false),
  s3Ca: text,
  outageSeconds: whole(0, 86_400).default(120),

  host: z.string().default('127.0.0.1'),
  port: port.default(50_051),
  metricsPort: port.optional(),
  keepaliveSeconds: z.coerce.number().min(0).max(86_400).default(20),
  drainSeconds: whole(0, 3600).default(20),
  token: z
    .string()
    .trim()
    .regex(/^[!-~]+$/, 'use printable ASCII without spaces')
    .optional(),
  tlsCert: text,
  tlsKey: text,
  tlsCa: text,
  tlsClientCa: text,
  tls: z.stringbool().default(false),

  tokenizerAddress: text,
  trainerAddress: text,
  inferenceAddress: text,
  evaluatorAddress: text,

  model: z.string().default('bundled'),
  modelPollSeconds: z.coerce.number().min(0.05).default(2),
  maxLoadedModels: whole(1, 1000).default(8),
  maxBatch: whole(1, 10_000).default(64),
  maxQueue: whole(1, 1_000_000).default(1024),
  leaseSeconds: whole(2, 3600).default(60),
});

export type Settings = z.infer<typeof schema>;

const variableOf = (key: string): string => `FAULTLINE_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
const SECRET = /token|secret|password|accessKey|endpoint/i;

/** Left empty by mistake, as by a failed substitution, one of these would turn a protection off. */
const CREDENTIAL = /(token|password|username|key|cert|clientCa)$/i;

export function checkNotBlank(name: string, secret: string | undefined): void {
  if (secret?.trim() === '') throw new InputError(`${name} is empty; give it a value, or do not set it`);
}

/** Flags win over variables. An empty variable counts as unset, unless it is for a credential. */
export function readSettings(
  flags: Partial<Record<keyof Settings, unknown>> = {},
  environment: NodeJS.ProcessEnv = process.env,
  warn: (message: string) => void = () => undefined,
): Settings {
  const keys = schema.keyof().options;
  const known = new Set(keys.map(variableOf));
  for (const name of Object.keys(environment)) {
    if (name.startsWith('FAULTLINE_') && !known.has(name))
      warn(`${name} is not a setting, and has no effect`);
  }
  for (const name of keys.filter((key) => CREDENTIAL.test(key)).map(variableOf))
    checkNotBlank(name, environment[name]);
  const values = Object.fromEntries(
    keys.map((key) => [key, flags[key] ?? (environment[variableOf(key)] || undefined)]),
  );
  const parsed = schema.safeParse(values);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    const key = String(path[0]);
    const value = SECRET.test(key) ? 'that value' : JSON.stringify(values[key]);
    throw new InputError(`${variableOf(key)} cannot be ${value}: ${message}`);
  }
  // Without this, a forgotten variable would send a service's data to a folder that no other can see.
  for (const [family, main] of [
    ['kafka', 'kafkaBrokers'],
    ['s3', 's3Endpoint'],
  ] as const) {
    const stray = keys.find((key) => key.startsWith(family) && values[key] !== undefined);
    if (stray && !parsed.data[main])
      throw new InputError(`${variableOf(stray)} is set, but ${variableOf(main)} is not`);
  }
  return parsed.data;
}
