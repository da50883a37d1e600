import { InputError } from '@faultline/errors';
import { isName, type JavaParser } from '@faultline/java';
import type { Random } from '@faultline/random';
import type { LanguageModel } from '@faultline/scoring';
import { gather, type Gathered } from '../candidates/gather';
import { type Candidate, keyOf, trimmed } from '../candidates/pool';
import { type MinedRule, withoutProject } from '../edits/mine-rules';
import { RuleIndex } from '../edits/rules';
import { FeatureReader } from '../ranking/features';
import { type TrainingList, trainingListOf, fitNetwork, type FitPlan } from '../ranking/fit-network';
import { rankAll, SHORTLIST } from '../ranking/rank';
import { Site } from '../site/site';
import type { Example } from './examples';

/** Of the candidates beyond the shortlist. */
const SAMPLED = 48;
const FIRST_REFIT = 50;
const DRAFT_PLAN: FitPlan = { epochs: 3, rate: 0.01, factRate: 0.015, hiding: 0.25, seed: 0 };

/** Turns fixes into lists to train on: the fix and its strongest rivals, as the ranker so far sees them. */
export class ListBuilder {
  readonly first: TrainingList[] = [];
  readonly second: TrainingList[] = [];
  /** Fitted to the first lists so far, and never to one of the second. */
  draft = fitNetwork([], DRAFT_PLAN);
  private looksCloser = false;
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
    const ranked = rankAll(this.draft, gathered.candidates.values(), reader);
    const rivals = ranked.filter(({ candidate }) => candidate !== fix);
    const [strong, weak] = [rivals.slice(0, SHORTLIST - 1), rivals.slice(SHORTLIST - 1)];
    const sample = this.random.sample(weak, SAMPLED);
    const offsets = [0, ...strong.map(() => 0), ...sample.map(() => Math.log(weak.length / sample.length))];
    this.first.push(
      trainingListOf([reader.read(fix), ...[...strong, ...sample].map(({ features }) => features)], offsets),
    );
    if (this.looksCloser && ranked.slice(0, SHORTLIST).some(({ candidate }) => candidate === fix)) {
      const closer = [fix, ...strong.map(({ candidate }) => candidate)].map((each) =>
        reader.read(each, true),
      );
      this.second.push(trainingListOf(closer, offsets.slice(0, closer.length)));
    }
    const doublings = Math.log2(this.first.length / FIRST_REFIT);
    if (!this.looksCloser && Number.isInteger(doublings)) this.draft = fitNetwork(this.first, DRAFT_PLAN);
  }

  /** From now on, each fix on the shortlist also makes a list for the second network. */
  lookCloser(): void {
    this.draft = fitNetwork(this.first, DRAFT_PLAN);
    this.looksCloser = true;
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
