import { type CacheOptions, DiskCache } from '@faultline/cache';
import type { Settings } from '@faultline/config';
import { Analyser, analyseTarget, type Target, type TargetResult } from '@faultline/scan';
import { workerData } from 'piscina';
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
