import { Failure, InputError } from '@faultline/errors';

/** Objects by key. A reader sees an object whole or not at all. */
export interface Store {
  /** For people: the kind and the place. */
  readonly location: string;
  get(key: string): Promise<Buffer | undefined>;
  put(key: string, bytes: Buffer): Promise<void>;
  /** False if the key exists. Of several callers at once, exactly one is told true. */
  putIfAbsent(key: string, bytes: Buffer): Promise<boolean>;
  /** The keys below a folder such as `models/lines`, at any depth, sorted. */
  list(folder: string): Promise<string[]>;
  delete(key: string): Promise<void>;
  /** Rejects, naming the cause, if the store cannot be used now. */
  check(): Promise<void>;
}

/** Keys are built from names in requests, so none may climb out of its folder or bucket prefix. */
export function checkKey(key: string): string {
  if (/^\w[\w.-]*(\/\w[\w.-]*)*$/.test(key)) return key;
  throw new InputError(`${JSON.stringify(key)} is not a valid object key`);
}

export function toJsonBytes(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}

export function putJson(store: Store, key: string, value: unknown): Promise<void> {
  return store.put(key, toJsonBytes(value));
}

export async function getJson<T>(store: Store, key: string): Promise<T | undefined> {
  const bytes = await store.get(key);
  try {
    return bytes && (JSON.parse(bytes.toString()) as T);
  } catch (cause) {
    throw new Failure('corrupt', `${key} in the store is corrupt: it is not JSON`, { cause });
  }
}
