import { readSettings, type Settings } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { inspect } from 'node:util';
import { z } from 'zod';

/** What is not given here comes from the `FAULTLINE_*` variables, as it does for the commands. */
export interface SharedOptions {
  /** The folder of the embedded log and store, where trained models are. */
  home?: string;
  backend?: 'auto' | 'native' | 'wasm';
  /** Hears of problems that belong to no result. Nothing is ever printed. */
  onWarning?: (message: string) => void;
}

export interface Abortable {
  /** Stops the job, which rejects with the signal's reason. */
  signal?: AbortSignal;
}

const count = z.number().min(1).refine(Number.isInteger, 'expected a whole number');

/** The options whose mistakes would otherwise give a wrong result, rather than an error. */
const checked = z
  .object({
    top: count,
    tokens: count,
    months: count,
    apply: z.union([count, z.boolean()]),
    tries: count,
    timeout: z.number().positive(),
    maxTime: z.number().positive(),
    check: z.string(),
    classpath: z.string(),
    build: z.boolean(),
    root: z.string(),
    tests: z.array(z.string().min(1)),
    trace: z.union([z.string(), z.instanceof(Uint8Array)]),
    since: z.string(),
    failAbove: z.number().min(0).max(1),
    by: z.enum(['line', 'function']),
    home: z.string(),
    signal: z.instanceof(AbortSignal),
    exclude: z.array(z.string()),
  })
  .partial();

export function checkOptions(options: object): void {
  const [issue] = checked.safeParse(options).error?.issues ?? [];
  if (issue) {
    const [name = 'options'] = issue.path;
    const value: unknown = issue.path.length > 0 ? Reflect.get(options, name) : options;
    throw new InputError(`${String(name)} cannot be ${inspect(value)}: ${issue.message}`);
  }
}

/** Checks a caller's options, and returns the settings that they ask for. */
export function settingsFor(options: SharedOptions): Settings {
  checkOptions(options);
  return readSettings({ home: options.home, backend: options.backend }, process.env, options.onWarning);
}

export function listOfPaths(paths: string | readonly string[]): string[] {
  const list = [paths].flat();
  if (list.every((path) => typeof path === 'string')) return list;
  throw new InputError(`expected a path or a list of paths, not ${inspect(paths)}`);
}
