import { callAt, type Token, type TokenSpan } from '@faultline/java';
import { hashText, mixHash } from '@faultline/random';
import { bestOf, remembered } from './shapes';

export const LONGEST_RUN = 4;
/** Code further from the line than this many tokens is not looked at, save for its declarations. */
const REACH = 10_000;
const CALLS_COUNTED = 20;
const MAX_CALL_TOKENS = 200;

/** Small enough to be a key that needs no allocation. */
export const extendRun = (run: number, hash: number): number => mixHash(run, hash) >> 2;

/** What the file holds apart from one line. */
export class FileIndex {
  readonly texts: string[];
  readonly hashOf = remembered(hashText);
  /** Where each text stands. */
  readonly places = new Map<string, number[]>();
  /** How often each run of up to LONGEST_RUN tokens occurs, by its hash. */
  readonly runs = new Map<number, number>();
  readonly runsInFunction = new Set<number>();
  readonly lines: (TokenSpan & { tokens: string[] })[] = [];

  /** How many arguments or parameters a method has elsewhere. */
  readonly aritiesOf = remembered((name) => {
    const calls = this.nearestPlacesOf(name, CALLS_COUNTED)
      .filter((at) => this.texts[at + 1] === '(')
      .map((at) => callAt(this.texts.slice(at + 1, at + MAX_CALL_TOKENS), 0));
    return new Set(calls.filter(({ close }) => close).map((call) => call.arguments.length));
  });

  constructor(
    tokens: Token[],
    private readonly line: TokenSpan,
    fn: TokenSpan,
  ) {
    this.texts = tokens.map(({ text }) => text);
    const sides = [
      { from: Math.max(0, line.from - REACH), to: line.from },
      { from: line.to, to: Math.min(tokens.length, line.to + REACH) },
    ];
    for (const side of sides) {
      this.countRuns(side, fn);
      for (let at = side.from, from = at; at < side.to; at++) {
        if (!this.places.get(this.texts[at])?.push(at)) this.places.set(this.texts[at], [at]);
        if (at + 1 < side.to && tokens[at + 1].line === tokens[at].line) continue;
        this.lines.push({ from, to: at + 1, tokens: this.texts.slice(from, at + 1) });
        from = at + 1;
      }
    }
  }

  /** In tokens, and 0 within the line. */
  distanceTo(at: number): number {
    return at < this.line.from ? this.line.from - at : Math.max(0, at - this.line.to + 1);
  }

  nearestPlacesOf(text: string, count: number): number[] {
    return bestOf(this.places.get(text) ?? [], count, (at) => -this.distanceTo(at));
  }

  private countRuns({ from, to }: TokenSpan, fn: TokenSpan): void {
    const hashes = this.texts.slice(from, to).map(this.hashOf);
    for (let start = 0; start < hashes.length; start++) {
      const isInFunction = from + start >= fn.from && from + start < fn.to;
      for (let at = start, run = 0; at < Math.min(hashes.length, start + LONGEST_RUN); at++) {
        run = extendRun(run, hashes[at]);
        this.runs.set(run, (this.runs.get(run) ?? 0) + 1);
        if (isInFunction) this.runsInFunction.add(run);
      }
    }
  }
}
