import { type Expression, isName } from '@faultline/java';
import { partsOf, Shape, shapesOf } from '../site/shapes';

/**
 * An edit that several projects made. A hole is a shape or `#e`, for an expression, and then a number: `#v0`.
 * A hole that is only in `inserted` is filled from the file.
 */
export interface Rule {
  /** With its context, which `inserted` repeats. */
  found: string[];
  inserted: string[];
  /** It changes the parts of one name or string, and not tokens. */
  isWithinToken: boolean;
  /** How many fixes of how many projects made it, and at how many places of the buggy lines it could be made. */
  fixes: number;
  projects: number;
  places: number;
}

export interface Match<Found> {
  rule: Found;
  from: number;
  to: number;
  holes: Map<string, string[]>;
}

/** A longer string is data. */
const MAX_SPLIT_CHARACTERS = 2000;

export const EXPRESSION = '#e';
export const isHole = (text: string): boolean => text.length === 3 && text[0] === '#';
export const shapeOfHole = (hole: string): string => hole.slice(0, 2);
export const hasParts = (text: string): boolean =>
  text.length <= MAX_SPLIT_CHARACTERS && (isName(text) || /^"(?!"").*"$/.test(text));

interface Node<Found> {
  next: Map<string, Node<Found>>;
  holes: string[];
  rules: Found[];
}

const newNode = <Found>(): Node<Found> => ({ next: new Map(), holes: [], rules: [] });

/** Finds where rules apply. Rules that start alike are followed together. */
export class RuleIndex<Found extends Rule> {
  private readonly ofTokens = newNode<Found>();
  private readonly ofParts = newNode<Found>();

  constructor(rules: Found[]) {
    for (const rule of rules) {
      let node = rule.isWithinToken ? this.ofParts : this.ofTokens;
      for (const text of rule.found) {
        const next = node.next.get(text) ?? newNode<Found>();
        if (isHole(text) && !node.next.has(text)) node.holes.push(text);
        node.next.set(text, next);
        node = next;
      }
      node.rules.push(rule);
    }
  }

  matchesIn(tokens: string[], expressions: Expression[]): Match<Found>[] {
    return this.walk(this.ofTokens, tokens, shapesOf(tokens), expressions);
  }

  matchesWithin(token: string): Match<Found>[] {
    return hasParts(token) ? this.walk(this.ofParts, partsOf(token), [], []) : [];
  }

  private walk(
    root: Node<Found>,
    tokens: string[],
    shapes: string[],
    expressions: Expression[],
  ): Match<Found>[] {
    const matches: Match<Found>[] = [];
    const follow = (
      node: Node<Found> | undefined,
      from: number,
      at: number,
      holes: Map<string, string[]>,
    ): void => {
      if (!node) return;
      for (const rule of node.rules) matches.push({ rule, from, to: at, holes });
      if (at >= tokens.length) return;
      follow(node.next.get(tokens[at]), from, at + 1, holes);
      for (const hole of node.holes) {
        const [shape, bound] = [shapeOfHole(hole), holes.get(hole)];
        const ends =
          shape === EXPRESSION
            ? expressions.filter((each) => each.from === at).map(({ to }) => to)
            : shapes[at] === shape
              ? [at + 1]
              : [];
        for (const end of ends) {
          const filling = tokens.slice(at, end);
          if (bound && bound.join('\0') !== filling.join('\0')) continue;
          follow(node.next.get(hole), from, end, bound ? holes : new Map(holes).set(hole, filling));
        }
      }
    };
    tokens.forEach((_, from) => follow(root, from, from, new Map()));
    return matches;
  }
}

/** A line's ends are context too. They are no Java, so that no token can be taken for them. */
export const framed = (line: string[]): string[] => ['⟨', ...line, '⟩'];

export const inFrame = (expressions: Expression[]): Expression[] =>
  expressions.map((each) => ({ ...each, from: each.from + 1, to: each.to + 1 }));

export const FILLED_SHAPES: string[] = [Shape.variable, Shape.method, Shape.type];
