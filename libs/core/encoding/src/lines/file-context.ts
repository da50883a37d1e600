import type { CodeUnit, Token } from '@faultline/java';
import { occurrencesOf } from './hash-counts';
import { type Lexeme, symbolsOf } from './lexicon';
import { extend, type NgramModel } from './ngram';

export const Declared = { nowhere: 0, imported: 1, method: 2, variable: 3 } as const;
export const Comment = { plain: 1, doc: 2, doubt: 4, code: 8 } as const;

export interface FileLine {
  from: number;
  tokens: number;
  /** How many lines of the file have these tokens, and how many have them but for names and strings. */
  copies: number;
  lookAlikes: number;
  shape: number;
  /** Where the nearest look-alike starts, or -1. */
  nearestLookAlike: number;
}

/** What the whole file says about each of its tokens and lines. */
export interface FileContext {
  lexemes: Lexeme[];
  /** How often the file has the run of one, two and three tokens that ends at each token. */
  runs: [Int32Array, Int32Array, Int32Array];
  declared: Map<Lexeme, number>;
  /** By line number. */
  lines: (FileLine | undefined)[];
  /** `Comment` flags for each line that a comment touches. */
  comments: Map<number, number>;
  /** Each token's surprise in bits: to the corpus model, and once the file's cache is mixed in. */
  surprise?: {
    corpus: Float32Array;
    cached: Float32Array;
    /** Fills both in for these tokens. Most tokens of a file are never asked about. */
    measure(from: number, to: number): void;
  };
}

const TYPE_END = /^(>+|\]|\.\.\.|int|long|short|byte|char|boolean|float|double|void)$/;
const AFTER_VARIABLE = new Set(['=', ';', ',', ')', ':']);
const CACHE_SHARE = 0.5;
/** The corpus model lumps rare names together. A given one is taken to be one in this many. */
const RARE_NAMES = 2000;

/** By its neighbours alone, so that fragments and broken files work too. */
export function declarationAt(tokens: Token[], index: number): number {
  if (tokens[index].kind !== 'identifier' || index === 0 || index + 1 === tokens.length)
    return Declared.nowhere;
  const before = tokens[index - 1];
  const after = tokens[index + 1];
  if (after.text !== '(' && (after.kind !== 'operator' || !AFTER_VARIABLE.has(after.text)))
    return Declared.nowhere;
  if (before.kind !== 'identifier' && (before.text === '.' || !TYPE_END.test(before.text)))
    return Declared.nowhere;
  if (before.text === '>' && tokens[index - 3]?.text !== '<' && tokens[index - 3]?.text !== ',')
    return Declared.nowhere;
  return after.text === '(' ? Declared.method : Declared.variable;
}

/** Imports, fields and methods: what is declared outside the functions' bodies. */
function declarationsOf({ tokens, functions }: CodeUnit, lexemes: Lexeme[]): Map<Lexeme, number> {
  const inFunction = new Uint8Array(tokens.length);
  for (const { lines } of functions) inFunction.fill(1, lines[0].from, lines[lines.length - 1].to);
  const declared = new Map<Lexeme, number>();
  let inImport = false;
  for (let index = 0; index < tokens.length; index++) {
    const { kind, text } = tokens[index];
    if (kind === 'keyword') inImport ||= text === 'import';
    else if (inImport && text === ';') {
      declared.set(lexemes[index - 1], Declared.imported);
      inImport = false;
    }
    if (kind !== 'identifier') continue;
    const as = declarationAt(tokens, index);
    if (as === Declared.method || (as === Declared.variable && !inFunction[index]))
      declared.set(lexemes[index], as);
  }
  return declared;
}

function linesOf(tokens: Token[], lexemes: Lexeme[]): FileContext['lines'] {
  const lines: FileLine[] = [];
  const hashes: number[] = [];
  for (let from = 0, to = 0; from < tokens.length; from = to) {
    let shape = 0;
    let hash = 0;
    for (; to < tokens.length && tokens[to].line === tokens[from].line; to++) {
      shape = extend(shape, lexemes[to].kindHash);
      hash = extend(hash, lexemes[to].hash);
    }
    lines.push({ from, tokens: to - from, copies: 0, lookAlikes: 0, shape, nearestLookAlike: -1 });
    hashes.push(hash);
  }
  const [copies, lookAlikes] = [hashes, lines.map(({ shape }) => shape)].map((each) =>
    occurrencesOf(new Int32Array(each)),
  );
  const lastOfShape = new Map<number, FileLine>();
  lines.forEach((line, index) => {
    line.copies = copies[index];
    line.lookAlikes = lookAlikes[index];
    const earlier = lastOfShape.get(line.shape);
    lastOfShape.set(line.shape, line);
    if (!earlier) return;
    line.nearestLookAlike = earlier.from;
    if (earlier.nearestLookAlike < 0 || line.from - earlier.from < earlier.from - earlier.nearestLookAlike)
      earlier.nearestLookAlike = line.from;
  });
  const byNumber = new Array<FileLine | undefined>((tokens.at(-1)?.line ?? 0) + 2).fill(undefined);
  for (const line of lines) byNumber[tokens[line.from].line] = line;
  return byNumber;
}

function commentsOf(comments: Token[]): Map<number, number> {
  const flags = new Map<number, number>();
  // Suppressing one line must not change the scores of others.
  for (const { text, line } of comments.filter(({ text }) => !text.includes('faultline:'))) {
    const flag =
      (text.startsWith('/**') ? Comment.doc : Comment.plain) |
      (/\b(todo|fixme|xxx|hack|workaround)\b|\?\s*$/i.test(text) ? Comment.doubt : 0) |
      (/[;{}]$/.test(text.trimEnd()) ? Comment.code : 0);
    for (let at = 0, number = line; at >= 0; at = text.indexOf('\n', at + 1), number++)
      flags.set(number, flag | (flags.get(number) ?? 0));
  }
  return flags;
}

/** The cache is a trigram model of the rest of the file: every count leaves out the token that is being judged. */
function surpriseOf(
  model: NgramModel,
  lexemes: Lexeme[],
  [ones, twos, threes]: FileContext['runs'],
): FileContext['surprise'] {
  const [corpus, cached] = [new Float32Array(lexemes.length), new Float32Array(lexemes.length)];
  function measure(from: number, to: number): void {
    // The model looks no further back than its order.
    const first = Math.max(0, from - model.state.order);
    const probabilities = model.probabilitiesOf(symbolsOf(lexemes.slice(first, to)));
    for (let index = from; index < to; index++) {
      const probability = probabilities[index - first];
      let inCache = (ones[index] - 1) / lexemes.length;
      if (index > 0) inCache = (twos[index] - 1 + inCache) / ones[index - 1];
      if (index > 1) inCache = (threes[index] - 1 + inCache) / twos[index - 1];
      const inCorpus = probability / (lexemes[index].symbol === lexemes[index].hash ? 1 : RARE_NAMES);
      corpus[index] = -Math.log2(probability);
      cached[index] = -Math.log2((1 - CACHE_SHARE) * inCorpus + CACHE_SHARE * inCache);
    }
  }
  return { corpus, cached, measure };
}

export function fileContextOf(unit: CodeUnit, lexemes: Lexeme[], model: NgramModel | undefined): FileContext {
  const [ones, twos, threes] = [0, 1, 2].map(() => new Int32Array(lexemes.length));
  for (let index = 0; index < lexemes.length; index++) {
    ones[index] = extend(0, lexemes[index].hash);
    twos[index] = extend(index > 0 ? ones[index - 1] : 0, lexemes[index].hash);
    threes[index] = extend(index > 0 ? twos[index - 1] : 0, lexemes[index].hash);
  }
  const runs: FileContext['runs'] = [occurrencesOf(ones), occurrencesOf(twos), occurrencesOf(threes)];
  return {
    lexemes,
    runs,
    declared: declarationsOf(unit, lexemes),
    lines: linesOf(unit.tokens, lexemes),
    comments: commentsOf(unit.comments),
    surprise: model && surpriseOf(model, lexemes, runs),
  };
}
