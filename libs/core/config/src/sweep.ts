import { InputError, messageOf } from '@faultline/errors';
import { Random } from '@faultline/random';
import { z } from 'zod';
import { resolveConfig } from './resolve';
import type { Config } from './schema';

const settings = z.record(z.string(), z.unknown());
const paths = z.union([z.string().transform((path) => [path]), z.array(z.string()).min(1)]);
const interval = z.strictObject({ min: z.number(), max: z.number(), log: z.boolean().default(false) });
const MAX_CANDIDATES = 1000;

const sweepSchema = z.strictObject({
  name: z.string().optional(),
  train: paths.optional(),
  valid: paths.optional(),
  test: paths.optional(),
  embeddings: z.string().optional(),
  preset: z.string().optional(),
  settings: settings.default({}),
  variants: z.array(settings).min(1).default([{}]),
  grid: z.record(z.string(), z.array(z.unknown()).min(1)).default({}),
  random: z.record(z.string(), z.union([z.array(z.unknown()).min(1), interval])).optional(),
  samples: z.int().min(1).max(MAX_CANDIDATES).default(10),
  seeds: z.array(z.int().min(0)).min(1).default([0]),
});

export type Sweep = z.infer<typeof sweepSchema>;

/** One set of settings to try, once for each seed. */
export interface Candidate {
  /** What sets it apart from the others. */
  changes: Record<string, unknown>;
  config: Config;
}

export function parseSweep(value: unknown, path: string): Sweep {
  const parsed = sweepSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new InputError(`${[path, issue.path.join('.')].filter(Boolean).join(': ')}: ${issue.message}`);
}

function draw(choice: NonNullable<Sweep['random']>[string], random: Random): unknown {
  if (Array.isArray(choice)) return random.pick(choice);
  const { min, max, log } = choice;
  const value = log ? min * (max / min) ** random.next() : min + (max - min) * random.next();
  return Number.isInteger(min) && Number.isInteger(max) && max > 1
    ? Math.round(value)
    : Number(value.toPrecision(3));
}

export const describeChanges = (changes: object): string =>
  Object.entries(changes)
    .map(([key, value]) => `${key}=${String(value)}`)
    .join(' ') || '(no change)';

/** Every variant, with every point of the grid, with every random sample. The same file gives the same list. */
export function candidatesOf(sweep: Sweep, path: string, check: (config: Config) => void): Candidate[] {
  const random = new Random('sweep');
  const space = Object.entries(sweep.random ?? {});
  const samples = Array.from({ length: sweep.random ? sweep.samples : 1 }, () =>
    Object.fromEntries(space.map(([key, choice]) => [key, draw(choice, random)])),
  );
  const axes = [
    sweep.variants,
    ...Object.entries(sweep.grid).map(([key, values]) => values.map((value) => ({ [key]: value }))),
    samples,
  ];
  if (axes.reduce((count, axis) => count * axis.length, 1) > MAX_CANDIDATES)
    throw new InputError(`${path}: more than ${MAX_CANDIDATES} combinations`);
  const all = axes.reduce((earlier, axis) =>
    earlier.flatMap((changes) => axis.map((more) => ({ ...changes, ...more }))),
  );
  const candidates = new Map<string, Candidate>();
  for (const changes of all) {
    try {
      const { preset = sweep.preset, ...overrides } = { ...sweep.settings, ...changes };
      if ('seed' in overrides || 'init' in overrides)
        throw new Error('a sweep takes its seeds from "seeds", and cannot use init');
      if (preset !== undefined && typeof preset !== 'string') throw new Error('preset must be a name');
      const config = resolveConfig(preset, overrides);
      check(config);
      if (!candidates.has(JSON.stringify(config)))
        candidates.set(JSON.stringify(config), { changes, config });
    } catch (cause) {
      throw new InputError(`${path}: ${describeChanges(changes)}: ${messageOf(cause)}`, { cause });
    }
  }
  return [...candidates.values()];
}
