import { setImmediate as pause } from 'node:timers/promises';
import { InputError } from '@faultline/errors';
import { JavaParser } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import type { LanguageModel } from '@faultline/scoring';
import { mineRules } from '../edits/mine-rules';
import { fitNetwork, type FitPlan } from '../ranking/fit-network';
import type { Ranker } from '../ranking/ranker-file';
import { ListBuilder } from './list-builder';
import { commonTokensOf, type Example, examplesOf } from './examples';

/** So that a few large projects do not set the ranker's taste. */
const MAX_OF_PROJECT = 1200;
/** The closer look is slow, and adds few weights, so only the last fixes get it. */
const CLOSER_SHARE = 0.25;
const MIN_LISTS = 10;
/** Chosen on the valid sets. */
const PLANS: Record<'first' | 'second', FitPlan> = {
  first: { epochs: 3, rate: 0.01, factRate: 0.015, hiding: 0.25, seed: 1 },
  second: { epochs: 2, rate: 0.01, factRate: 0.005, hiding: 0.25, seed: 2 },
};

export interface LearningSummary {
  records: number;
  /** Records in which one line was replaced by another. The edits are learned from all of them. */
  one_line_fixes: number;
  rules: number;
  /** Of those, the ones that the ranker was shown, and those of them whose fix was among the candidates. */
  sampled: number;
  within_reach: number;
}

function sampleByProject(examples: Example[], random: Random): Example[] {
  const counts = new Map<string, number>();
  const kept = random.shuffle([...examples]).filter(({ project }) => {
    counts.set(project, (counts.get(project) ?? 0) + 1);
    return (counts.get(project) ?? 0) <= MAX_OF_PROJECT;
  });
  return random.shuffle(kept);
}

export async function learnRanker(
  records: AsyncIterable<DataRecord>,
  language: LanguageModel,
  onProgress?: (done: number, total: number) => void,
): Promise<{ ranker: Ranker; summary: LearningSummary }> {
  const { examples, records: count } = await examplesOf(records);
  const [mined, common, random] = [mineRules(examples), commonTokensOf(examples), new Random('fixes')];
  const builder = new ListBuilder(mined, new Set(common), language, await JavaParser.load(), random);
  const sample = sampleByProject(examples, random);
  for (const [done, example] of sample.entries()) {
    if (done === Math.floor((1 - CLOSER_SHARE) * sample.length)) builder.lookCloser();
    builder.add(example);
    onProgress?.(done + 1, sample.length);
    await pause();
  }
  if (builder.first.length < MIN_LISTS)
    throw new InputError(
      `too little to learn from: of ${count} records, ${examples.length} have one of buggy_lines with its fixed_lines, and ${builder.first.length} of those fixes are among the candidates; ${MIN_LISTS} are needed`,
    );
  const rules = mined.map(({ fixesByProject, ...rule }) => rule);
  return {
    ranker: {
      rules,
      common,
      first: fitNetwork(builder.first, PLANS.first),
      second: fitNetwork(builder.second, PLANS.second, builder.draft),
    },
    summary: {
      records: count,
      one_line_fixes: examples.length,
      rules: rules.length,
      sampled: sample.length,
      within_reach: builder.first.length,
    },
  };
}
