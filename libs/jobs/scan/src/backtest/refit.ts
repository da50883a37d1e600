import { basename, dirname, resolve } from 'node:path';
import { InputError } from '@faultline/errors';
import { mean } from '@faultline/metrics';
import { SIGNALS } from '../priority/signals';
import { readWeights, type Weights, WEIGHTS_FORMAT } from '../priority/weights';
import type { ScanContext } from '../context';
import { Order } from './figures';
import { fitterOf, liftsOf, type Sample } from './fit';
import { dayOf } from './period';
import { MIN_FIXES, readSnapshot, type LabelledSnapshot, type SnapshotOptions } from './snapshot';

export interface RefitOptions extends Omit<SnapshotOptions, 'at' | 'commits'> {
  at?: string[];
  onNote?: (message: string) => void;
}

export interface Figures {
  auc: number;
  recall_at_20: number;
  functions_fixed: number;
}

export interface RefitResult {
  weights: Weights;
  /** Means over snapshots, each ranked by weights from the other repositories. Null for a single repository. */
  held_out: Record<'priority' | 'code_alone' | 'token_count', Figures> | null;
}

interface NamedSample extends Sample {
  folder: string;
  name: string;
  baselines: Record<'code_alone' | 'token_count', Figures>;
}

function figuresOf(order: Order): Figures {
  const { lines } = order;
  return {
    auc: lines.auc.value,
    recall_at_20: lines.recallAt(0.2).value,
    functions_fixed: order.functionsFixed().value,
  };
}

function meanOf(all: Figures[]): Figures {
  const of = (name: keyof Figures): number => mean(all.map((figures) => figures[name]));
  return { auc: of('auc'), recall_at_20: of('recall_at_20'), functions_fixed: of('functions_fixed') };
}

function sampleOf(folder: string, snapshot: LabelledSnapshot): NamedSample {
  const { lines, functionOf, fixes, period, commit } = snapshot;
  const values = new Float32Array(lines.length * SIGNALS.length);
  for (const [index, line] of lines.entries()) {
    const signals = line.file.signalsOf(line);
    for (const [at, name] of SIGNALS.entries()) values[index * SIGNALS.length + at] = signals[name] ?? 0;
  }
  const scores = Float64Array.from(lines, ({ scored }) => scored.score);
  const tokens = Float64Array.from(lines, ({ scored }) => scored.tokens);
  const project = basename(basename(folder) === '.git' ? dirname(folder) : folder, '.git');
  return {
    folder,
    name: `${project} ${dayOf(period.at)} ${commit.slice(0, 10)}`,
    values,
    width: SIGNALS.length,
    functionOf,
    fixes,
    baselines: {
      code_alone: figuresOf(new Order(scores, snapshot)),
      token_count: figuresOf(new Order(tokens, snapshot)),
    },
  };
}

function resultOf(samples: NamedSample[]): RefitResult {
  const fit = fitterOf(samples);
  const { bias, weights, typical } = fit(() => true);
  const short = (value: number): number => Number(value.toFixed(4));
  const signals = Object.fromEntries(
    SIGNALS.map((name, at) => [name, { weight: short(weights[at]), typical: short(typical[at]) }]),
  ) as Weights['signals'];
  const fittedOn = samples.map(({ name }) => name);
  const result = { weights: { formatVersion: WEIGHTS_FORMAT, bias: short(bias), signals, fittedOn } };
  const folders = [...new Set(samples.map(({ folder }) => folder))];
  if (folders.length < 2) return { ...result, held_out: null };
  const heldOut = folders.flatMap((left) => {
    const fitted = fit((index) => samples[index].folder !== left);
    return samples
      .filter(({ folder }) => folder === left)
      .map((sample) => figuresOf(new Order(liftsOf(sample, fitted).map(Math.exp), sample)));
  });
  return {
    ...result,
    held_out: {
      priority: meanOf(heldOut),
      code_alone: meanOf(samples.map(({ baselines }) => baselines.code_alone)),
      token_count: meanOf(samples.map(({ baselines }) => baselines.token_count)),
    },
  };
}

/** Fits the weights of the signals to what was fixed in some repositories after some dates. */
export async function refit(
  folders: string[],
  options: RefitOptions,
  context: ScanContext,
): Promise<RefitResult> {
  const shipped = await readWeights();
  const samples: NamedSample[] = [];
  for (const folder of folders) {
    for (const at of options.at ?? [undefined]) {
      const snapshot = await readSnapshot(folder, { ...options, at }, shipped, context);
      const isEnough = snapshot.fixes.length >= MIN_FIXES;
      const verdict = isEnough ? '' : `; left out, since it takes ${MIN_FIXES}`;
      options.onNote?.(
        `${folder} after ${dayOf(snapshot.period.at)}: ${snapshot.fixes.length} fixes${verdict}`,
      );
      if (isEnough) samples.push(sampleOf(resolve(folder), snapshot));
    }
  }
  if (samples.length === 0)
    throw new InputError(`no repository has ${MIN_FIXES} fixes to fit the weights to`);
  return resultOf(samples);
}
