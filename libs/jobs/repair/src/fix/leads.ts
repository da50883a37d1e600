import { isWithin } from '@faultline/disk';
import { JavaParser, readSourceFile, splitLines } from '@faultline/java';
import type { Investigation, RankedLine } from '@faultline/locate';
import type { Lead, Scheduled } from './agenda';
import { type Candidate, candidateOf, joined } from './candidate';
import type { ParsedFile, Proposal } from './proposals/proposal';
import { atSeveralPlaces } from './proposals/several-places';
import { proposeTakingBack } from './proposals/take-back';

const MAX_LINES = 100;
/** A ranking is surer of its first line than it has reason to be, and a fix can stand beside the faulty line. */
const FLATTENING = 0.6;
/** Above any line's weight, so that these are tried first. */
const TAKE_BACK_WEIGHT = 1000;
const MAX_HUNKS = 100;
const MAX_PARTIAL_FIXES = 12;

export function lineLeads(lines: RankedLine[], propose: (line: RankedLine) => Promise<Proposal[]>): Lead[] {
  const chosen = lines.slice(0, MAX_LINES);
  // Beside a recent change, the other lines' share can be next to nothing.
  const weights = chosen.map(({ suspicion }, index) =>
    Math.max(suspicion ** FLATTENING, 0.05 / (index + 1) ** 1.5),
  );
  const total = weights.reduce((a, b) => a + b, 0);
  return chosen.map((ranked, index) => {
    const { file, member } = ranked.suspect;
    return {
      weight: weights[index] / total,
      group: `${member.line} ${file.path}`,
      open: async () => (await propose(ranked)).map((proposal) => candidateOf(file, proposal)),
    };
  });
}

async function parse(path: string): Promise<ParsedFile> {
  const unit = (await JavaParser.load()).parseFile(await readSourceFile(path));
  return { path, unit, lines: splitLines(unit.text) };
}

/** One for each recent hunk of main code, those that a failing test ran first. */
export function takeBackLeads({ changes, lines, red }: Investigation): Lead[] {
  const roots = red.build.modules.flatMap(({ main }) => main.sourceRoots);
  const ranked = [...new Set(lines.flatMap(({ suspect }) => suspect.change ?? []))];
  const ran = new Set(lines.map(({ suspect }) => suspect.file.path));
  const hunks = [...changes.files]
    .filter(([path]) => ran.has(path) || roots.some((root) => isWithin(root, path)))
    .flatMap(([path, all]) =>
      all.map((hunk) => {
        const rank = ranked.includes(hunk)
          ? ranked.indexOf(hunk)
          : ranked.length + (ran.has(path) ? 10 : 10 * TAKE_BACK_WEIGHT);
        return { path, all, hunk, rank };
      }),
    );
  return hunks
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_HUNKS)
    .map(({ path, all, hunk, rank }) => ({
      weight: TAKE_BACK_WEIGHT / (1 + rank),
      group: `${hunk.line} hunk ${path}`,
      async open(): Promise<Candidate[]> {
        const file = await parse(path);
        return proposeTakingBack(hunk, all).map((proposal) => candidateOf(file, proposal));
      },
    }));
}

/** Builds on patches that mend a part of the failure: the same edit at like places, or two such patches together. */
export class PartialFixes {
  private readonly found: Scheduled[] = [];

  leadFrom(partial: Scheduled): Lead {
    const { candidate, lead } = partial;
    const [{ file, edits }] = candidate.parts;
    const isSingle = candidate.parts.length === 1 && edits.length === 1;
    const copies = (isSingle ? atSeveralPlaces(file, edits[0]) : []).map((all, index): Candidate => ({
      ...candidate,
      parts: [{ file, edits: all }],
      origin: `${candidate.origin}, at ${all.length} places`,
      chance: (4 * candidate.chance) / (index + 1),
    }));
    const pairs = this.found.flatMap(
      (other) =>
        joined(other.candidate, candidate, Math.min(other.prior / lead.weight, candidate.chance) / 2) ?? [],
    );
    this.found.push(partial);
    this.found.sort((a, b) => b.prior - a.prior).splice(MAX_PARTIAL_FIXES);
    return {
      weight: lead.weight,
      group: 'several places',
      open: () => Promise.resolve([...copies, ...pairs]),
    };
  }
}
