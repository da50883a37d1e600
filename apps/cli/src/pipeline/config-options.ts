import { readFile } from 'node:fs/promises';
import { describeFileError, InputError, messageOf } from '@faultline/errors';
import { decodeSource, splitLines } from '@faultline/java';
import type { Settings } from '@faultline/proto';

export interface ConfigOptions {
  preset?: string;
  config?: string;
  set?: string[];
  init?: string;
  limit?: number;
  embeddings?: string;
}

export async function readJsonObject(path: string): Promise<Record<string, unknown>> {
  let text = '';
  let value: unknown;
  try {
    value = JSON.parse((text = await decodeSource(await readFile(path))));
  } catch (cause) {
    if (!(cause instanceof SyntaxError))
      throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
    const [problem, position] = messageOf(cause).split(/(?: in JSON)? at position (\d+)/);
    const place = position ? `, line ${splitLines(text.slice(0, Number(position))).length}` : '';
    throw new InputError(`${path}${place}: broken JSON: ${problem.replace(/\s+/g, ' ')}`, { cause });
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new InputError(`${path}: must hold one JSON object`);
  return value as Record<string, unknown>;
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
    ...(config === undefined ? {} : await readJsonObject(config)),
    ...Object.fromEntries(set.map(parseAssignment)),
    ...(embeddings === undefined ? {} : { embeddings: 'file' }),
    ...(init === undefined ? {} : { init }),
    ...(limit === undefined ? {} : { maxTrain: limit, maxValid: limit, maxTest: limit }),
  };
  return { preset, overrides };
}
