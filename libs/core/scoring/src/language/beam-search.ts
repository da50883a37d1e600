import { Declarations, gapChecker, type JavaParser, lex } from '@faultline/java';
import { NextToken, type Predictors, readingAfter, readingBefore, TOKENS_RECALLED } from './next-token';
import type { Reading } from './reader';
import { spaced } from './spacing';
import { isOneToken } from './whole-tokens';

export interface Completion {
  text: string;
  /** Its chance. The fillings of a gap share a total of 1. */
  score: number;
}

export interface Search {
  prefix: string;
  suffix: string;
  isGap: boolean;
  tokens: number;
  top: number;
  members?: string[];
}

interface Beam {
  added: string[];
  chance: number;
  reading: Reading;
}

const MIN_WIDTH = { continuation: 5, gap: 12 };
/** A filling is judged by how well it leads to this many tokens on each side. */
const TOKENS_BEYOND = 3;
const FORWARDS_SHARE = 0.7;

const likeliestFirst = (a: { chance: number }, b: { chance: number }): number => b.chance - a.chance;

/** Adds one whole token at a time to the likeliest few texts. */
export class BeamSearch {
  private readonly before: string[];
  private readonly after: string[];
  private readonly declarations: Declarations;

  constructor(
    private readonly predictors: Predictors,
    private readonly parser: JavaParser,
    private readonly search: Search,
  ) {
    const [before, after] = [lex(search.prefix), lex(search.suffix)];
    this.declarations = new Declarations(before, after);
    this.before = before.slice(-TOKENS_RECALLED).map(({ text }) => text);
    this.after = after.slice(0, TOKENS_RECALLED).map(({ text }) => text);
  }

  /** The best so far, after each token. */
  *steps(): Generator<Completion[]> {
    const { isGap, tokens, top } = this.search;
    const width = Math.max(top, isGap ? MIN_WIDTH.gap : MIN_WIDTH.continuation);
    const judge = isGap ? this.gapJudge() : undefined;
    const fillings: { text: string; chance: number }[] = [];
    let beams: Beam[] = [{ added: [], chance: 1, reading: readingAfter(this.predictors, this.before) }];
    for (let step = 0; step < tokens; step++) {
      // One token may be all that a gap lacks, and the side after it may favour one that is unlikely from this side.
      const grown = this.grow(
        beams,
        step === 0 ? 2 * width : width,
        step === 0 ? 2 * width : MIN_WIDTH.continuation,
      );
      beams = grown.slice(0, width);
      for (const beam of judge ? grown : [])
        fillings.push({ text: this.textOf(beam), chance: judge?.(beam) ?? 0 });
      const total = judge ? fillings.reduce((sum, { chance }) => sum + chance, 0) : 1;
      const best = judge
        ? fillings.filter(({ chance }) => chance > 0).sort(likeliestFirst)
        : beams.map((beam) => ({ text: this.textOf(beam), chance: beam.chance }));
      yield best
        .slice(0, top)
        .map(({ text, chance }) => ({ text, score: Number((chance / total).toPrecision(5)) }));
    }
  }

  private grow(beams: Beam[], width: number, branches: number): Beam[] {
    const grown = beams.flatMap((beam) => {
      const next = this.nextTokenOf(beam);
      const given = beam.added.length === 0 ? this.search.members : undefined;
      const members = given ?? this.declarations.membersAfter(beam.added);
      const offered = [...(members ?? next.candidates(branches))].filter(isOneToken);
      const chances = offered.map((token) => next.chancesOf(token, members && 0).model);
      // One of the given words must come, so they share the whole chance.
      const total = (given && chances.reduce((sum, chance) => sum + chance, 0)) || 1;
      return offered.map((token, at) => ({ beam, token, chance: (beam.chance * chances[at]) / total }));
    });
    return grown
      .sort(likeliestFirst)
      .slice(0, width)
      .map(({ beam, token, chance }) => this.extended(beam, token, chance));
  }

  /** Returns what gives a filling's weight, read from both sides. One that does not parse has none. */
  private gapJudge(): (beam: Beam) => number {
    const { encoder, reader } = this.predictors;
    const parses = gapChecker(this.parser, this.search.prefix, this.search.suffix);
    const fromBehind = readingBefore(this.predictors, this.after);
    return (filling) => {
      if (!parses(this.textOf(filling))) return 0;
      let beam = filling;
      for (const token of this.after.slice(0, TOKENS_BEYOND)) {
        // The file's n-grams must not be shown the very tokens that they are asked about.
        const next = this.nextTokenOf(beam, this.after.slice(TOKENS_BEYOND));
        beam = this.extended(beam, token, beam.chance * next.chancesOf(token, 0).model);
      }
      const pieces = [...this.before.slice(-TOKENS_BEYOND), ...filling.added].flatMap(encoder.pieces.idsOf);
      const backwards = reader.chanceOf(fromBehind, pieces.reverse(), 'backwards');
      return Math.max(Number.MIN_VALUE, beam.chance ** FORWARDS_SHARE * backwards ** (1 - FORWARDS_SHARE));
    };
  }

  private nextTokenOf({ reading, added }: Beam, after = this.after): NextToken {
    return new NextToken(this.predictors, reading, this.before.concat(added), after);
  }

  private extended({ added, reading }: Beam, token: string, chance: number): Beam {
    const { encoder, reader } = this.predictors;
    const read = encoder.pieces
      .idsOf(token)
      .reduce((last, piece) => reader.after(last, piece, 'forwards'), reading);
    return { added: [...added, token], chance, reading: read };
  }

  private textOf({ added }: Beam): string {
    const { prefix, suffix, isGap } = this.search;
    const text = spaced(added, this.before.at(-1) ?? '', /\s/.test(prefix.slice(-1)));
    const joinsSuffix = isGap && /\S/.test(suffix[0]) && lex(`${added.at(-1)}${this.after[0]}`).length !== 2;
    return joinsSuffix ? `${text} ` : text;
  }
}
