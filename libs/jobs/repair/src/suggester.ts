import { InputError } from '@faultline/errors';
import { JavaParser } from '@faultline/java';
import type { LanguageModel } from '@faultline/scoring';
import { gather } from './candidates/gather';
import type { Candidate } from './candidates/pool';
import { type Rule, RuleIndex } from './edits/rules';
import { FeatureReader } from './ranking/features';
import { rank } from './ranking/rank';
import { type Ranker, readRanker } from './ranking/ranker-file';
import { layOut } from './site/layout';
import { Site } from './site/site';
import { Validity } from './site/validity';
import type { Suggestion, SuggestionRequest } from './suggestion';

const DEFAULT_TOP = 5;
export const MAX_SUGGESTIONS = 1000;
/** If so many candidates fail to parse before one does, the fault lies beyond the line. */
const MAX_FAILURES = 300;

/** Guesses what a line should have been. It compiles and runs nothing. */
export class Suggester {
  private readonly index: RuleIndex<Rule>;
  private readonly common: ReadonlySet<string>;

  constructor(
    private readonly language: LanguageModel,
    private readonly ranker: Ranker,
    private readonly parser: JavaParser,
  ) {
    this.index = new RuleIndex(ranker.rules);
    this.common = new Set(ranker.common);
  }

  static async load(language: LanguageModel, rankerPath?: string): Promise<Suggester> {
    return new Suggester(language, await readRanker(rankerPath), await JavaParser.load());
  }

  /** Best first. A longer list starts with the shorter one. */
  suggest({ source, line, top = DEFAULT_TOP }: SuggestionRequest): Suggestion[] {
    if (!Number.isInteger(top) || top < 1 || top > MAX_SUGGESTIONS)
      throw new InputError(`top must be a whole number from 1 to ${MAX_SUGGESTIONS}, not ${top}`);
    const site = new Site(this.parser.parseFile(source), line);
    const validity = new Validity(site, this.parser);
    const gathered = gather(site, { index: this.index }, this.language);
    const texts = new Map<Candidate, string>();
    let failures = 0;
    const isValid = (candidate: Candidate): boolean => {
      if (texts.size === 0 && !validity.wasSound && failures++ > MAX_FAILURES) return false;
      const text = layOut(site, candidate);
      return validity.accepts(candidate, text) && Boolean(texts.set(candidate, text));
    };
    const reader = new FeatureReader(gathered, this.common);
    const suggestions: Suggestion[] = [];
    for (const { candidate, chance } of rank(this.ranker, gathered.candidates.values(), reader, isValid)) {
      const [text = '', score] = [texts.get(candidate), Number(chance.toPrecision(4))];
      if (suggestions.push({ text, score, origin: candidate.origin }) === top) break;
    }
    if (suggestions.length === 0 && !validity.wasSound)
      throw new InputError(
        `the function around line ${line} has a syntax error that no change to the line mends`,
      );
    return suggestions;
  }
}
