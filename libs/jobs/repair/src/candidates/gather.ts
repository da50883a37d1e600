import type { LanguageModel, LineReading } from '@faultline/scoring';
import { Ingredients } from '../site/ingredients';
import type { Site } from '../site/site';
import { ExpressionPatterns } from './expression-patterns';
import { proposeLearnedEdits, type Rules } from './learned-edits';
import { proposeOperators } from './operators';
import { type Candidate, Pool } from './pool';
import { proposeRearrangements } from './rearrangements';
import { proposeSimilarCode } from './similar-code';
import { proposeTokens } from './token-patterns';

const TOKENS_OF_CONTEXT = 48;

export interface Gathered {
  site: Site;
  ingredients: Ingredients;
  reading: LineReading;
  /** By `keyOf`. */
  candidates: Map<string, Candidate>;
}

/** Every candidate for a line. One that several sources propose goes by the first. */
export function gather(site: Site, rules: Rules, language: LanguageModel): Gathered {
  const ingredients = new Ingredients(site);
  const pool = new Pool(site, ingredients);
  proposeTokens(site, ingredients, pool.proposerFor('pattern'));
  proposeRearrangements(site, pool.proposerFor('pattern'));
  new ExpressionPatterns(site, ingredients, pool.proposerFor('pattern')).proposeAll();
  proposeLearnedEdits(site, ingredients, rules, pool.proposerFor('learned edit'));
  proposeSimilarCode(site, pool.proposerFor('similar line'));

  const { length } = site.line;
  const reading = language.readLine(
    site.textsOf({ from: -TOKENS_OF_CONTEXT, to: 0 }),
    site.line,
    site.textsOf({ from: length, to: length + TOKENS_OF_CONTEXT }),
  );
  const fill = pool.proposerFor('language model');
  for (const { inserted, logChance, ...span } of reading.fillings())
    fill(span, inserted, 'filling', { filling: Math.max(0, 1 + logChance / 10) });
  proposeOperators(site, pool.proposerOfRare('pattern'));
  return { site, ingredients, reading, candidates: pool.candidates };
}
