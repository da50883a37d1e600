import type { Diagnostic } from './diagnostic';

export interface RuleInfo {
  /** Such as `read-first`. Users name it in gates, and it never changes. */
  id: string;
  /** Such as `LineToReadFirst`. */
  name: string;
  title: string;
  explanation: string;
  /** What to do about a finding. */
  help: string;
  /** A guess rests on a rank. Everything else rests on evidence. */
  isGuess: boolean;
  /** Whether a finding is a whole function, rather than lines. */
  isOfFunctions?: boolean;
}

/** A diagnostic as a matcher gives it. */
export type Match = Omit<Diagnostic, 'rule' | 'evidence' | 'fixes'> &
  Partial<Pick<Diagnostic, 'evidence' | 'fixes'>>;

/** One file holds one rule. `Subject` is what it looks at, such as a ranking or a change. */
export interface Rule<Subject> extends RuleInfo {
  match(subject: Subject): Iterable<Match>;
}

/** All that a renderer needs. */
export interface Findings {
  /** The rules that were run, whether or not they found anything. */
  rules: RuleInfo[];
  /** Can be read once: a large scan's are made as they are printed. */
  diagnostics: Iterable<Diagnostic>;
  /** What could not be looked at, and other warnings. */
  notices: { path: string; message: string }[];
}

export function* runRule<Subject>(rule: Rule<Subject>, subject: Subject): Generator<Diagnostic> {
  for (const match of rule.match(subject)) yield { rule: rule.id, evidence: [], fixes: [], ...match };
}
