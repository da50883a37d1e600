import { setImmediate as pause } from 'node:timers/promises';
import { InputError } from '@faultline/errors';
import { JavaParser } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import type { LanguageModel } from '@faultline/scoring';
import { gather, type Gathered } from '../candidates/gather';
import { type Candidate, keyOf, trimmed } from '../candidates/pool';
import { type MinedRule, mineRules, withoutProject } from '../edits/mine-rules';
import { RuleIndex } from '../edits/rules';
import { FeatureReader } from '../ranking/features';
import { type Contest, contestOf, fitNetwork } from '../ranking/fit-network';
import { rankAll, SHORTLIST } from '../ranking/rank';
import type { Ranker } from '../ranking/ranker-file';
import { isName } from '../site/shapes';
import { Site } from '../site/site';
import { commonTokensOf, type Example, examplesOf } from './examples';

/** So that a few large projects do not set the ranker's taste. */
const MAX_OF_PROJECT = 1200;
/** Of the candidates beyond the shortlist. */
const SAMPLED = 48;
const FIRST_REFIT = 50;
const MIN_CONTESTS = 10;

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

/** Turns fixes into contests between the fix and its strongest rivals, as the ranker so far sees them. */
class ContestMaker {
  readonly first: Contest[] = [];
  readonly second: Contest[] = [];
  private weights = fitNetwork([]);
  private readonly index: RuleIndex<MinedRule>;

  constructor(
    rules: MinedRule[],
    private readonly common: ReadonlySet<string>,
    private readonly language: LanguageModel,
    private readonly parser: JavaParser,
    private readonly random: Random,
  ) {
    this.index = new RuleIndex(rules);
  }

  add(example: Example): void {
    const { gathered, fix } = this.find(example) ?? {};
    if (!gathered || !fix) return;
    const reader = new FeatureReader(gathered, this.common);
    const ranked = rankAll(this.weights, gathered.candidates.values(), reader);
    const rivals = ranked.filter(({ candidate }) => candidate !== fix);
    const [strong, weak] = [rivals.slice(0, SHORTLIST - 1), rivals.slice(SHORTLIST - 1)];
    const sample = this.random.sample(weak, SAMPLED);
    const offsets = [0, ...strong.map(() => 0), ...sample.map(() => Math.log(weak.length / sample.length))];
    this.first.push(
      contestOf([reader.read(fix), ...[...strong, ...sample].map(({ features }) => features)], offsets),
    );
    if (ranked.slice(0, SHORTLIST).some(({ candidate }) => candidate === fix)) {
      const closer = [fix, ...strong.map(({ candidate }) => candidate)].map((each) =>
        reader.read(each, true),
      );
      this.second.push(contestOf(closer, offsets.slice(0, closer.length)));
    }
    if (Number.isInteger(Math.log2(this.first.length / FIRST_REFIT))) this.weights = fitNetwork(this.first);
  }

  private find({
    source,
    line,
    buggy,
    fixed,
    project,
  }: Example): { gathered: Gathered; fix?: Candidate } | undefined {
    const text = source.toString();
    // Hardly any candidate has a name from nowhere, and this spares a third of the work.
    if (fixed.some((token) => isName(token) && !this.common.has(token) && !text.includes(token)))
      return undefined;
    let site: Site;
    try {
      site = new Site(this.parser.parseFile(text), line);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
    const edit = trimmed(buggy, { from: 0, to: buggy.length, inserted: fixed });
    const view = (rule: MinedRule): ReturnType<typeof withoutProject> => withoutProject(rule, project);
    const gathered = gather(site, { index: this.index, view }, this.language);
    return { gathered, fix: edit && gathered.candidates.get(keyOf(edit)) };
  }
}

export async function learnRanker(
  records: AsyncIterable<DataRecord>,
  language: LanguageModel,
  onProgress?: (done: number, total: number) => void,
): Promise<{ ranker: Ranker; summary: LearningSummary }> {
  const { examples, records: count } = await examplesOf(records);
  const [mined, common, random] = [mineRules(examples), commonTokensOf(examples), new Random('fixes')];
  const maker = new ContestMaker(mined, new Set(common), language, await JavaParser.load(), random);
  const sample = sampleByProject(examples, random);
  for (const [done, example] of sample.entries()) {
    maker.add(example);
    onProgress?.(done + 1, sample.length);
    await pause();
  }
  if (maker.first.length < MIN_CONTESTS)
    throw new InputError(
      `too little to learn from: of ${count} records, ${examples.length} have one of buggy_lines with its fixed_lines, and ${maker.first.length} of those fixes are among the candidates; ${MIN_CONTESTS} are needed`,
    );
  const rules = mined.map(({ fixesByProject, ...rule }) => rule);
  return {
    ranker: { rules, common, first: fitNetwork(maker.first), second: fitNetwork(maker.second) },
    summary: {
      records: count,
      one_line_fixes: examples.length,
      rules: rules.length,
      sampled: sample.length,
      within_reach: maker.first.length,
    },
  };
}
