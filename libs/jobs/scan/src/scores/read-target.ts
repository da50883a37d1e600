import { messageOf } from '@faultline/errors';
import { isGeneratedSource } from '@faultline/java';
import { sourceOf, type Target } from '../files/targets';
import type { Analyser, Analysis } from './analysis';

export interface AnalysedFile {
  target: Target;
  source: string;
  analysis: Analysis;
}

export type TargetResult =
  AnalysedFile | { target: Target; reason: string } | { target: Target; isGenerated: true };

async function readTarget(target: Target, analyser: Analyser): Promise<TargetResult | { source: string }> {
  let source: string;
  try {
    source = await sourceOf(target);
  } catch (error) {
    return { target, reason: messageOf(error) };
  }
  if (target.skipIfGenerated && isGeneratedSource(source)) return { target, isGenerated: true };
  const analysis = analyser.remembered(source);
  return analysis ? { target, source, analysis } : { source };
}

/** Undefined if it takes the model to say. */
export async function recallTarget(target: Target, analyser: Analyser): Promise<TargetResult | undefined> {
  const read = await readTarget(target, analyser);
  return 'target' in read ? read : undefined;
}

export async function analyseTarget(target: Target, analyser: Analyser): Promise<TargetResult> {
  const read = await readTarget(target, analyser);
  return 'target' in read ? read : { target, ...read, analysis: await analyser.analyse(read.source) };
}
