import { workerData } from 'node:worker_threads';
import { type CacheOptions, DiskCache } from '@faultline/cache';
import type { Settings } from '@faultline/platform';
import type { Target } from '../files/targets';
import { Analyser } from './analysis';
import { analyseTarget, type TargetResult } from './read-target';
import { openScorer } from './scorer';

export interface ScanThreadData {
  model: string;
  settings: Settings;
  cache: CacheOptions;
}

// Tinypool passes its own data first.
const [, { model, settings, cache }] = workerData as [unknown, ScanThreadData];
const analyser = new Analyser(await openScorer({ model }, settings), new DiskCache(cache));

export default async function analyseTargets(targets: Target[]): Promise<TargetResult[]> {
  const results: TargetResult[] = [];
  for (const target of targets) results.push(await analyseTarget(target, analyser));
  return results;
}
