import { expressionsOf, isCondition, isName } from '@faultline/java';
import { bestOf, likenessOf, remembered, Shape, shapeOf, wordsOf } from './shapes';
import type { Site } from './site';

const NEAR_LINES = 80;
const MAX_PHRASE_TOKENS = 12;

/** Each text, with a weight that grows with how often and how near the file has it. */
type Weighed = Map<string, number>;

const add = (weighed: Weighed, text: string, weight: number): void =>
  void weighed.set(text, (weighed.get(text) ?? 0) + weight);
const heaviestFirst = (weighed: Weighed): string[] =>
  bestOf(weighed, Infinity, ([, weight]) => weight).map(([text]) => text);

/** What a fix can be made of: the file's names, literals and expressions, the likeliest first. */
export class Ingredients {
  /** Expressions of several tokens, from the line and from those around it. */
  readonly phrases: string[][];
  readonly conditions: string[][];
  readonly wordsOf = remembered((text) => new Set(wordsOf(text)));
  /** The texts of one shape. A leading dot asks for those that follow a dot. */
  readonly textsOf = remembered((role) => heaviestFirst(this.byRole.get(role) ?? new Map<string, number>()));
  private readonly byRole = new Map<string, Weighed>();

  constructor(private readonly site: Site) {
    const { file, inFile, line } = site;
    for (const places of file.places.values()) for (const at of places) this.note(at, this.weightAt(at));
    line.forEach((_, at) => this.note(inFile.from + at, this.weightAt(inFile.from - 1)));

    const [phrases, conditions]: Weighed[] = [new Map<string, number>(), new Map<string, number>()];
    const near = bestOf(file.lines, NEAR_LINES, ({ from }) => -file.distanceTo(from));
    for (const { from, tokens } of [{ from: inFile.from - 1, tokens: line }, ...near]) {
      for (const expression of expressionsOf(tokens)) {
        const phrase = tokens.slice(expression.from, expression.to);
        if (phrase.length > MAX_PHRASE_TOKENS || !this.isUsable(phrase)) continue;
        const isTest = isCondition(tokens, expression);
        if (isTest || phrase.length > 1)
          add(isTest ? conditions : phrases, phrase.join('\0'), this.weightAt(from));
      }
    }
    [this.phrases, this.conditions] = [phrases, conditions].map((weighed) =>
      heaviestFirst(weighed).map((key) => key.split('\0')),
    );
  }

  /** Names that could stand where the line's token does: those like it in spelling or type, and those nearby. */
  namesLike(at: number, count: number): string[] {
    const { site } = this;
    const [own, shape] = [site.line[at], site.shapes[at]];
    const isMember = site.textAt(at - 1) === '.';
    const names = new Set([
      ...this.textsOf(isMember ? `.${shape}` : shape),
      ...(isMember ? this.textsOf(shape) : []),
    ]);
    const typeOf = (name: string): string | undefined =>
      site.scope.declarationOf(name, shape === Shape.method)?.type;
    const type = typeOf(own);
    const hasReceiver = (name: string): boolean =>
      Boolean(
        site.file.places.get(name)?.some((place) => site.file.texts[place - 2] === site.textAt(at - 2)),
      );
    names.delete(own);
    return bestOf(
      [...names].entries(),
      count,
      ([rank, name]) =>
        6 * likenessOf(this.wordsOf(own), this.wordsOf(name)) +
        2 * Number(type !== undefined && type === typeOf(name)) +
        2 * Number(isMember && hasReceiver(name)) -
        Math.log(rank + 3),
    ).map(([, name]) => name);
  }

  /** Whether each bare name among the tokens can be in scope. */
  isUsable(tokens: string[], before = '', next = ''): boolean {
    return tokens.every(
      (text, at) =>
        !isName(text) ||
        /^(?:\.|::|@)$/.test(tokens[at - 1] ?? before) ||
        this.site.line.includes(text) ||
        this.site.scope.reachOf(text, shapeOf(text, tokens[at + 1] ?? next) === Shape.method),
    );
  }

  private weightAt(at: number): number {
    return 1 / (20 + this.site.file.distanceTo(at));
  }

  private note(at: number, weight: number): void {
    const { texts } = this.site.file;
    const shape = shapeOf(texts[at], texts[at + 1]);
    if (shape === texts[at]) return;
    const isMember = texts[at - 1] === '.';
    const isImported = isMember && texts[at + 1] === ';' && shape === Shape.type;
    if (!isMember && !this.isUsable([texts[at]], '', texts[at + 1])) return;
    const role = isMember && !isImported ? `.${shape}` : shape;
    const weighed = this.byRole.get(role) ?? new Map<string, number>();
    this.byRole.set(role, weighed);
    add(weighed, texts[at], weight);
  }
}
