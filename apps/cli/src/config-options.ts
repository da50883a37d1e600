import { readJsonObject } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { decodeSource } from '@faultline/java';
import type { Settings } from '@faultline/proto';

export interface ConfigOptions {
  preset?: string;
  config?: string;
  set?: string[];
  init?: string;
  limit?: number;
  embeddings?: string;
}

function parseAssignment(assignment: string): [string, unknown] {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (key === undefined) throw new InputError(`--set takes KEY=VALUE, not ${JSON.stringify(assignment)}`);
  if (text.trim() !== '' && Number.isFinite(Number(text))) return [key, Number(text)];
  return [key, /^(true|false|null)$/.test(text) ? JSON.parse(text) : text];
}

/** The preset, then the file, then each --set. The services check the result. */
export async function requestedSettings({
  preset = '',
  config,
  set = [],
  init,
  limit,
  embeddings,
}: ConfigOptions): Promise<Settings> {
  const overrides = {
    ...(config === undefined ? {} : await readJsonObject(config, decodeSource)),
    ...Object.fromEntries(set.map(parseAssignment)),
    ...(embeddings === undefined ? {} : { embeddings: 'file' }),
    ...(init === undefined ? {} : { init }),
    ...(limit === undefined ? {} : { maxTrain: limit, maxValid: limit, maxTest: limit }),
  };
  return { preset, overrides };
}
