import { workerData } from 'node:worker_threads';
import type { Settings } from '@faultline/platform';
import { scoreTargets, type Target, type TargetResult } from '@faultline/scan';
import { openScorer } from './scorer';

export interface ScanThreadData {
  model: string;
  settings: Settings;
  limit: number;
}

// Tinypool passes its own data first.
const [, { model, settings, limit }] = workerData as [unknown, ScanThreadData];
const scorer = await openScorer({ model }, settings);

export default (targets: Target[]): Promise<TargetResult[]> => scoreTargets(targets, scorer.score, limit);
