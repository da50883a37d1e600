import { type CacheOptions, DiskCache } from '@faultline/cache';
import type { Settings } from '@faultline/config';
import { workerData } from 'piscina';
import type { Target } from '../files/targets';
import { Analyser } from './analysis';
import { analyseTarget, type TargetResult } from './read-target';
import { openScorer } from './scorer';

export interface ScanThreadData {
  model: string;
  settings: Settings;
  cache: CacheOptions;
}

const { model, settings, cache } = workerData as ScanThreadData;
const analyser = new Analyser(await openScorer({ model }, settings), new DiskCache(cache));

export default async function analyseTargets(targets: Target[]): Promise<TargetResult[]> {
  const results: TargetResult[] = [];
  for (const target of targets) results.push(await analyseTarget(target, analyser));
  return results;
}
