import { readJsonObject } from '@faultline/config';
import { checkFormatVersion, InputError } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { decodeSource } from '@faultline/java';
import { z } from 'zod';
import { SIGNAL_NAMES } from './signals';

export const WEIGHTS_FORMAT = 1;

const schema = z.object({
  formatVersion: z.number(),
  /** A signal that is missing weighs nothing, so a file outlives the adding of signals. */
  weights: z.partialRecord(z.enum(SIGNAL_NAMES), z.number()),
  fittedOn: z.array(z.string()).default([]),
});

export type LocateWeights = z.infer<typeof schema>;

/** In the order of the signals. */
export async function readWeights(path = installedPath('models', 'locate.json')): Promise<number[]> {
  const json = await readJsonObject(path, decodeSource);
  const { data, error } = schema.safeParse(json);
  if (typeof json.formatVersion === 'number') checkFormatVersion(path, json.formatVersion, WEIGHTS_FORMAT);
  if (data) return SIGNAL_NAMES.map((name) => data.weights[name] ?? 0);
  const [{ path: place, message }] = error.issues;
  throw new InputError(`${path}: ${place.join('.') || 'the file'}: ${message}`);
}
