import { basename, dirname, resolve } from 'node:path';
import type { Settings } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { mean } from '@faultline/metrics';
import { SIGNALS } from '../priority/signals';
import { readWeights, type Weights, WEIGHTS_FORMAT } from '../priority/weights';
import { inWorkplace, type WorkplaceOptions } from '../workplace';
import { Order } from './figures';
import { fitterOf, liftsOf, type Sample } from './fit';
import { dayOf } from './period';
import { MIN_FIXES, runTrial, type Trial, type TrialOptions } from './trial';

export interface RefitOptions extends WorkplaceOptions, Omit<TrialOptions, 'at' | 'commits'> {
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

interface Snapshot extends Sample {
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

function snapshotOf(folder: string, trial: Trial): Snapshot {
  const { lines, functionOf, fixes, period, commit } = trial;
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
      code_alone: figuresOf(new Order(scores, trial)),
      token_count: figuresOf(new Order(tokens, trial)),
    },
  };
}

function resultOf(snapshots: Snapshot[]): RefitResult {
  const fit = fitterOf(snapshots);
  const { bias, weights, typical } = fit(() => true);
  const short = (value: number): number => Number(value.toFixed(4));
  const signals = Object.fromEntries(
    SIGNALS.map((name, at) => [name, { weight: short(weights[at]), typical: short(typical[at]) }]),
  ) as Weights['signals'];
  const fittedOn = snapshots.map(({ name }) => name);
  const result = { weights: { formatVersion: WEIGHTS_FORMAT, bias: short(bias), signals, fittedOn } };
  const folders = [...new Set(snapshots.map(({ folder }) => folder))];
  if (folders.length < 2) return { ...result, held_out: null };
  const heldOut = folders.flatMap((left) => {
    const fitted = fit((index) => snapshots[index].folder !== left);
    return snapshots
      .filter(({ folder }) => folder === left)
      .map((snapshot) => figuresOf(new Order(liftsOf(snapshot, fitted).map(Math.exp), snapshot)));
  });
  return {
    ...result,
    held_out: {
      priority: meanOf(heldOut),
      code_alone: meanOf(snapshots.map(({ baselines }) => baselines.code_alone)),
      token_count: meanOf(snapshots.map(({ baselines }) => baselines.token_count)),
    },
  };
}

/** Fits the weights of the signals to what was fixed in some repositories after some dates. */
export async function refit(
  folders: string[],
  options: RefitOptions,
  settings: Settings,
): Promise<RefitResult> {
  const shipped = await readWeights();
  const snapshots: Snapshot[] = [];
  await inWorkplace(options, settings, async (workplace) => {
    for (const folder of folders) {
      for (const at of options.at ?? [undefined]) {
        const trial = await runTrial(folder, { ...options, at }, shipped, workplace);
        const isEnough = trial.fixes.length >= MIN_FIXES;
        const verdict = isEnough ? '' : `; left out, since it takes ${MIN_FIXES}`;
        options.onNote?.(`${folder} after ${dayOf(trial.period.at)}: ${trial.fixes.length} fixes${verdict}`);
        if (isEnough) snapshots.push(snapshotOf(resolve(folder), trial));
      }
    }
  });
  if (snapshots.length === 0)
    throw new InputError(`no repository has ${MIN_FIXES} fixes to fit the weights to`);
  return resultOf(snapshots);
}
