import { expressionsOf } from '@faultline/java';
import { formsOf } from './generalise';
import { framed, inFrame, type Rule, RuleIndex } from './rules';

export interface LineFix {
  project: string;
  buggy: string[];
  fixed: string[];
}

export interface MinedRule extends Rule {
  fixesByProject: Map<string, number>;
}

export const MIN_PROJECTS = 2;
/** A rule that is right less often than this only crowds the others. */
const MIN_RATE = 1 / 3000;

/** The edits that at least two projects made. */
export function mineRules(fixes: LineFix[]): MinedRule[] {
  const all = new Map<string, Map<string, number>>();
  for (const { project, buggy, fixed } of fixes) {
    for (const key of new Set(formsOf(buggy, fixed).map((form) => JSON.stringify(form)))) {
      const counts = all.get(key) ?? new Map<string, number>();
      all.set(key, counts.set(project, (counts.get(project) ?? 0) + 1));
    }
  }
  const rules = [...all]
    .filter(([, counts]) => counts.size >= MIN_PROJECTS)
    .map(([key, fixesByProject]): MinedRule => ({
      ...(JSON.parse(key) as Rule),
      fixesByProject,
      fixes: [...fixesByProject.values()].reduce((sum, count) => sum + count),
      projects: fixesByProject.size,
      places: 0,
    }));
  const index = new RuleIndex(rules);
  for (const { buggy } of fixes) {
    const matches = index.matchesIn(framed(buggy), inFrame(expressionsOf(buggy)));
    for (const { rule } of matches.concat(buggy.flatMap((token) => index.matchesWithin(token))))
      rule.places++;
  }
  return rules.filter(({ fixes: count, places }) => places > 0 && count >= MIN_RATE * places);
}

/** The rule as it would be without one project's fixes, which is how a new project meets it. */
export function withoutProject(rule: MinedRule, project: string): Rule | undefined {
  const own = rule.fixesByProject.get(project);
  if (!own) return rule;
  const [fixes, places] = [rule.fixes - own, Math.max(1, rule.places - own)];
  const isKept = rule.projects > MIN_PROJECTS && fixes >= MIN_RATE * places;
  return isKept ? { ...rule, fixes, places, projects: rule.projects - 1 } : undefined;
}
