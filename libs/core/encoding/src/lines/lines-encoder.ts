import type { CodeFunction, CodeUnit, Token } from '@faultline/java';
import type { Encoder, EncoderShape, SourceSegment } from '../encoder';
import { UNKNOWN_ID, Vocabulary } from '../vocabulary';
import { fileContextOf } from './file-context';
import { Lexicon } from './lexicon';
import { LINE_FEATURES, lineFeaturesOf } from './line-features';
import { NgramModel, type NgramState } from './ngram';
import { CHANNELS, channelWriter, FIRST_LEARNED_ID } from './token-channels';
import { kindOf, wordsOf } from './words';

export interface LinesState {
  kinds: string[];
  words: string[];
  /** The vocabularies of roles and of parent roles. */
  roles?: [string[], string[]];
  ngram?: NgramState;
}

const MAX_LINE_TOKENS = 64;
/** A longer function is read in windows, each with a margin of context, so time grows in step with length. */
const WINDOW_LINES = 64;
const MARGIN_LINES = 12;

function windowsOf(lineCount: number): [from: number, to: number][] {
  const count = lineCount <= WINDOW_LINES + 2 * MARGIN_LINES ? 1 : Math.ceil(lineCount / WINDOW_LINES);
  const edge = (index: number): number => Math.round((index * lineCount) / count);
  return Array.from({ length: count }, (_, index) => [edge(index), edge(index + 1)]);
}

/** The parser has one string for each role, and a Map finds a string that it holds without comparing letters. */
function roleIdsOf(vocabulary: Vocabulary): (role: string) => number {
  const ids = new Map<string, number>();
  return (role) => {
    let id = ids.get(role);
    if (id === undefined) ids.set(role, (id = vocabulary.idOf(role)));
    return id;
  };
}

/** One segment for each function: its lines, their tokens with several channels each, and line features. */
export class LinesEncoder implements Encoder {
  readonly scoresWholeFunctions = true;
  readonly needsRoles: boolean;
  readonly shape: EncoderShape;
  private readonly lexicon: Lexicon;
  private readonly roles?: ((role: string) => number)[];
  private readonly ngram?: NgramModel;

  constructor(readonly state: LinesState) {
    let nextId = FIRST_LEARNED_ID;
    this.roles = state.roles?.map((roles) =>
      roleIdsOf(new Vocabulary(roles, (nextId += roles.length) - roles.length)),
    );
    this.lexicon = new Lexicon(state.kinds, state.words, nextId);
    this.ngram = state.ngram && new NgramModel(state.ngram);
    this.needsRoles = Boolean(state.roles);
    const { kinds, words } = this.lexicon;
    this.shape = {
      vocabularySize: words.endId,
      channels: CHANNELS,
      lineFeatures: LINE_FEATURES,
      firstWordId: kinds.endId,
    };
  }

  idOfWord(word: string): number | undefined {
    return this.lexicon.words.idOf(word, 0) || this.lexicon.words.idOf(`=${word}`, 0) || undefined;
  }

  spell(tokens: Token[]): string[] {
    return tokens
      .filter(({ kind }) => kind !== 'comment')
      .map((token) => [kindOf(token), ...wordsOf(token)].join('+'));
  }

  linesBySegment({ lines }: CodeFunction): number[][] {
    return windowsOf(lines.length).map(([from, to]) =>
      lines
        .slice(from, to)
        .filter(({ scored }) => scored)
        .map(({ number }) => number),
    );
  }

  prepare(unit: CodeUnit): ReturnType<Encoder['prepare']> {
    const file = fileContextOf(unit, this.lexicon.describe(unit.tokens), this.ngram);
    const positions = new Map(unit.functions.map((fn, position) => [fn, position]));
    const { roles } = this;
    return function* (fn: CodeFunction, isWanted = () => true): Generator<SourceSegment> {
      file.surprise?.measure(fn.lines[0].from, fn.lines[fn.lines.length - 1].to);
      const write = channelWriter(unit, file, fn, roles);
      const features = lineFeaturesOf(unit, file, fn, positions.get(fn) ?? 0);
      for (const [from, to] of windowsOf(fn.lines.length)) {
        const first = Math.max(0, from - MARGIN_LINES);
        const lines = fn.lines.slice(first, to + MARGIN_LINES);
        const lineNumbers = lines.map(({ scored, number }, at) =>
          scored && first + at >= from && first + at < to ? number : 0,
        );
        if (!lineNumbers.some((number) => number > 0 && isWanted(number))) continue;
        const lineLengths = lines.map((line) => Math.max(1, Math.min(MAX_LINE_TOKENS, line.to - line.from)));
        const tokenIds = new Uint16Array(CHANNELS * lineLengths.reduce((sum, length) => sum + length));
        const sourceTokens: number[] = [];
        lines.forEach((line, at) => {
          // Only a row's line can be empty, and it must still be scored.
          if (line.from === line.to)
            return void (tokenIds[CHANNELS * (sourceTokens.push(-1) - 1)] = UNKNOWN_ID);
          for (let index = line.from; index < line.from + lineLengths[at]; index++) {
            write(tokenIds, CHANNELS * sourceTokens.length, line, index);
            sourceTokens.push(index);
          }
        });
        const lineFeatures = features.slice(first * LINE_FEATURES, (first + lines.length) * LINE_FEATURES);
        yield { tokenIds, lineLengths, lineFeatures, lineNumbers, sourceTokens };
      }
    };
  }
}
