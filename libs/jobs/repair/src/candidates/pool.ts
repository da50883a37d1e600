import { balanceOf, isName, type TokenSpan } from '@faultline/java';
import type { TokenEdit } from '@faultline/scoring';
import type { Ingredients } from '../site/ingredients';
import type { Site } from '../site/site';
import type { Origin } from '../suggestion';

/** What those who proposed a candidate know in its favour. Each is 0 where nobody said, and higher is better. */
export const EVIDENCE = [
  'ruleFixes',
  'ruleProjects',
  'ruleRate',
  'ruleCount',
  'matchedBefore',
  'matchedAfter',
  'graftNearness',
  'graftCount',
  'lineLikeness',
  'filling',
] as const;
export type Evidence = Partial<Record<(typeof EVIDENCE)[number], number>>;

export interface Candidate extends TokenEdit {
  origin: Origin;
  /** The ways in which it was proposed. */
  kinds: string[];
  evidence: Evidence;
  /** Only the source of last resort proposed it. */
  isRare?: boolean;
}

export type Propose = (span: TokenSpan, inserted: string[], kind: string, evidence?: Evidence) => void;

const MAX_OF_ONE_PROPOSER = 6000;
const COUNTS = new Set(['ruleCount', 'graftCount']);

/** The shortest edit to the same effect, as far to the right as it can lie. Undefined if it changes nothing. */
export function trimmed(line: string[], { from, to, inserted }: TokenEdit): TokenEdit | undefined {
  const newAt = (at: number): string | undefined =>
    at - from < inserted.length ? inserted[at - from] : line[at - from - inserted.length + to];
  let [start, oldEnd, newEnd] = [from, to, from + inserted.length];
  while (start < line.length && line[start] === newAt(start)) start++;
  const overlap = Math.max(0, start - Math.min(oldEnd, newEnd));
  [oldEnd, newEnd] = [oldEnd + overlap, newEnd + overlap];
  while (oldEnd > start && newEnd > start && line[oldEnd - 1] === newAt(newEnd - 1))
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
  if (oldEnd === start && newEnd === start) return undefined;
  const kept: string[] = [];
  for (let at = start; at < newEnd; at++) kept.push(newAt(at) as string);
  return { from: start, to: oldEnd, inserted: kept };
}

export const keyOf = ({ from, to, inserted }: TokenEdit): string => `${from} ${to} ${inserted.join('\0')}`;

/** The distinct candidates for one line. */
export class Pool {
  readonly candidates = new Map<string, Candidate>();
  /** The variables that the line declares, by their place in it. */
  private readonly declared: number[];

  constructor(
    private readonly site: Site,
    private readonly ingredients: Ingredients,
  ) {
    const { line, scope, inFile } = site;
    this.declared = [...line.keys()].filter((at) =>
      scope.declarationsOf(line[at], false).some((each) => each.at === inFile.from + at),
    );
  }

  proposerFor(origin: Origin): Propose {
    const { line } = this.site;
    let room = MAX_OF_ONE_PROPOSER;
    return ({ from, to }, inserted, kind, evidence) => {
      if (room === 0 || balanceOf(inserted) !== balanceOf(line, from, to)) return;
      const edit = trimmed(line, { from, to, inserted });
      if (!edit) return;
      const key = keyOf(edit);
      let candidate = this.candidates.get(key);
      if (!candidate) {
        if (!this.keepsNamesInScope(edit)) return;
        candidate = {
          from: edit.from,
          to: edit.to,
          inserted: edit.inserted,
          origin,
          kinds: [],
          evidence: {},
        };
        this.candidates.set(key, candidate);
        room--;
      }
      if (!candidate.kinds.includes(kind)) candidate.kinds.push(kind);
      for (const name in evidence) {
        const [known, value] = [candidate.evidence, evidence].map(
          (each) => each[name as keyof Evidence] ?? 0,
        );
        candidate.evidence[name as keyof Evidence] = COUNTS.has(name)
          ? known + value
          : Math.max(known, value);
      }
    };
  }

  /** Adds what nobody has proposed, and leaves the rest as the ranker learned to see it. */
  proposerOfRare(origin: Origin): Propose {
    const propose = this.proposerFor(origin);
    return (span, inserted, kind) => {
      const edit = trimmed(this.site.line, { ...span, inserted });
      if (!edit || this.candidates.has(keyOf(edit))) return;
      propose(span, inserted, kind);
      const added = this.candidates.get(keyOf(edit));
      if (added) added.isRare = true;
    };
  }

  private keepsNamesInScope({ from, to, inserted }: TokenEdit): boolean {
    const { site, ingredients } = this;
    const { line, scope } = site;
    if (from === 0 && to === line.length && inserted.length === 0) return false;
    if (!ingredients.isUsable(inserted, site.textAt(from - 1), site.textAt(to))) return false;
    // A name of the line may lose its receiver or its brackets, and then it is another name.
    const isBareAs = (name: string, isCall: boolean): boolean =>
      line.some(
        (text, at) =>
          text === name && site.textAt(at - 1) !== '.' && (site.textAt(at + 1) === '(') === isCall,
      );
    const around = [
      site.textAt(from - 2),
      site.textAt(from - 1),
      ...inserted,
      site.textAt(to),
      site.textAt(to + 1),
    ];
    for (let at = 1; at < around.length - 1; at++) {
      const [name, isCall] = [around[at], around[at + 1] === '('];
      if (!isName(name) || /^[A-Z].*[a-z]/.test(name) || /^(?:\.|::|@)$/.test(around[at - 1])) continue;
      if (line.includes(name) && !isBareAs(name, isCall) && !scope.reachOf(name, isCall)) return false;
    }
    return this.declared.every((at) => {
      const uses = inserted.filter((text, index) => text === line[at] && around[index + 1] !== '.').length;
      if (from <= at && at < to)
        return uses === 1 && around[inserted.indexOf(line[at]) + 3] === site.textAt(at + 1);
      const isReady = from > at && (line[at + 1] !== '=' || line.slice(at, from).includes(';'));
      return uses === 0 || isReady || scope.reachOf(line[at], false) !== undefined;
    });
  }
}
