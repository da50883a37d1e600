import { readJsonObject } from '@faultline/config';
import { checkFormatVersion, InputError } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { decodeSource } from '@faultline/java';
import { z } from 'zod';
import { type SignalName, type Signals, SIGNALS } from './signals';

export const WEIGHTS_FORMAT = 1;

const schema = z.object({
  formatVersion: z.number(),
  /** The log-odds of a fix for a line whose signals are all typical. */
  bias: z.number(),
  signals: z.record(z.enum(SIGNALS), z.strictObject({ weight: z.number(), typical: z.number() })),
  fittedOn: z.array(z.string()).default([]),
});

/** A logistic regression that turns a line's signals into its priority. */
export type Weights = z.infer<typeof schema>;

export async function readWeights(path = installedPath('models', 'priority.json')): Promise<Weights> {
  const json = await readJsonObject(path, decodeSource);
  const { data, error } = schema.safeParse(json);
  if (typeof json.formatVersion === 'number') checkFormatVersion(path, json.formatVersion, WEIGHTS_FORMAT);
  if (data) return data;
  const [{ path: place, message }] = error.issues;
  throw new InputError(`${path}: ${place.join('.') || 'the file'}: ${message}`);
}

/** How far some signals lift a line above a typical one, in log-odds. One that is missing counts as typical. */
export function liftOf(weights: Weights, signals: Signals, names?: readonly SignalName[]): number {
  let lift = 0;
  for (const key in signals) {
    const name = key as SignalName;
    if (names?.includes(name) === false) continue;
    const { weight, typical } = weights.signals[name];
    lift += weight * ((signals[name] ?? typical) - typical);
  }
  return lift;
}

/** More digits would tell of rounding errors alone. */
export const rounded = (value: number): number => Math.round(value * 1e10) / 1e10;

export const priorityOf = (weights: Weights, lift: number): number =>
  rounded(1 / (1 + Math.exp(-weights.bias - lift)));
