import { tokenKindOf } from '@faultline/java';
import { framed, inFrame, isHole, type Match, type Rule, type RuleIndex, shapeOfHole } from '../edits/rules';
import type { Ingredients } from '../site/ingredients';
import { partsOf } from '../site/shapes';
import type { Site } from '../site/site';
import type { Evidence, Propose } from './pool';

const FILLINGS_TRIED = 8;
/** Each place of a rule with an open hole gives many candidates, so it must have earned them. */
const MIN_RATE_TO_FILL = 1 / 500;

export interface Rules<Found extends Rule = Rule> {
  index: RuleIndex<Found>;
  /** In training, leaves out what a fix's own project says. */
  view?(rule: Found): Rule | undefined;
}

const evidenceOf = ({ fixes, projects, places }: Rule): Evidence => ({
  ruleFixes: Math.log(fixes) / 4,
  ruleProjects: Math.log(projects) / 3,
  ruleRate: 1 + Math.log(Math.min(fixes, 4 * projects) / (places + 10)) / 12,
  ruleCount: 1,
});

export function proposeLearnedEdits(
  site: Site,
  ingredients: Ingredients,
  rules: Rules,
  propose: Propose,
): void {
  const { line } = site;
  const viewed = (matches: Match<Rule>[]): Match<Rule>[] =>
    matches.flatMap((match) => {
      const rule = rules.view ? rules.view(match.rule) : match.rule;
      return rule ? [{ ...match, rule }] : [];
    });

  const tokens = framed(line);
  for (const { rule, from, to, holes } of viewed(rules.index.matchesIn(tokens, inFrame(site.expressions)))) {
    const span = { from: Math.max(0, from - 1), to: Math.min(line.length, to - 1) };
    const inserted = rule.inserted.slice(
      Number(from === 0),
      rule.inserted.length - Number(to === tokens.length),
    );
    const openAt = inserted.findIndex((text) => isHole(text) && !holes.has(text));
    const filledWith = (name: string): string[] =>
      inserted.flatMap((text) => (isHole(text) ? (holes.get(text) ?? name) : text));
    if (openAt < 0) propose(span, filledWith(''), 'rule', evidenceOf(rule));
    else if (rule.fixes >= MIN_RATE_TO_FILL * rule.places) {
      const isMember = (inserted[openAt - 1] ?? site.textAt(span.from - 1)) === '.';
      const names = ingredients.textsOf((isMember ? '.' : '') + shapeOfHole(inserted[openAt]));
      const evidence = evidenceOf({ ...rule, places: rule.places * FILLINGS_TRIED });
      for (const name of names.slice(0, FILLINGS_TRIED))
        propose(span, filledWith(name), 'filled rule', evidence);
    }
  }

  line.forEach((token, at) => {
    for (const { rule, from, to } of viewed(rules.index.matchesWithin(token))) {
      const changed = partsOf(token)
        .toSpliced(from, to - from, ...rule.inserted)
        .join('');
      const isSound =
        token[0] === '"' ? /^"(?:[^"\\]|\\[btnfr"'\\0])*"$/.test(changed) : /^[\w$]+$/.test(changed);
      if (isSound && tokenKindOf(changed) === tokenKindOf(token))
        propose({ from: at, to: at + 1 }, [changed], 'part rule', evidenceOf(rule));
    }
  });
}
