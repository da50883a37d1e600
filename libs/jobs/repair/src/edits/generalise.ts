import { balanceOf, type Expression, expressionsOf, type TokenSpan } from '@faultline/java';
import type { TokenEdit } from '@faultline/scoring';
import { trimmed } from '../candidates/pool';
import { partsOf, Shape, shapesOf } from '../site/shapes';
import { EXPRESSION, FILLED_SHAPES, framed, hasParts, inFrame, isHole, type Rule } from './rules';

export type RuleForm = Pick<Rule, 'found' | 'inserted' | 'isWithinToken'>;

const MAX_TOKENS = 16;
const MAX_PARTS = 3;
const MAX_EXPRESSIONS = 2;
/** Tokens of context, before and after. */
const CONTEXTS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
  [2, 1],
  [3, 0],
];
const { variable, string, number, method, type } = Shape;
/** From the literal edit to its bare form: the shapes that become holes where found, and where they are new. */
const LEVELS: { found: string[]; fresh: string[] }[] = [
  { found: [], fresh: [] },
  { found: [variable, string], fresh: [variable] },
  { found: [variable, string, number, method, type], fresh: [variable] },
  { found: [variable, string, number, method, type], fresh: FILLED_SHAPES },
];

/** Widens an edit to the right until it cuts no pair of brackets, if that can be done. */
function balanced(line: string[], edit: TokenEdit): TokenEdit {
  for (let to = edit.to; to < Math.min(line.length, edit.to + MAX_TOKENS); to++) {
    if (balanceOf(line, edit.from, to) === 0)
      return { ...edit, to, inserted: [...edit.inserted, ...line.slice(edit.to, to)] };
  }
  return edit;
}

function withRunReplaced(tokens: string[], run: string[], hole: string): string[] {
  const at = tokens.findIndex(
    (_, from) => tokens[from - 1] !== '.' && run.every((text, index) => tokens[from + index] === text),
  );
  return at < 0
    ? tokens
    : [...tokens.slice(0, at), hole, ...withRunReplaced(tokens.slice(at + run.length), run, hole)];
}

/** The longest expressions that the edit moves or wraps, as holes. */
function withExpressionHoles(
  line: string[],
  expressions: Expression[],
  edit: TokenEdit,
): [found: string[], inserted: string[]] {
  let [found, { inserted }] = [line.slice(edit.from, edit.to), edit];
  const lengthOf = ({ from, to }: TokenSpan): number => to - from;
  const inside = expressions.filter(({ from, to }) => from >= edit.from && to <= edit.to);
  let holes = 0;
  for (const { from, to } of inside.sort((a, b) => lengthOf(b) - lengthOf(a))) {
    const replaced = [found, inserted].map((tokens) =>
      withRunReplaced(tokens, line.slice(from, to), `${EXPRESSION}${holes}`),
    );
    if (replaced[0] === found || replaced[1] === inserted) continue;
    [found, inserted] = replaced;
    if (++holes === MAX_EXPRESSIONS) break;
  }
  return [found, inserted];
}

function withHoles(
  found: string[],
  inserted: string[],
  next: string,
  level: (typeof LEVELS)[number],
): RuleForm | undefined {
  const holes = new Map<string, string>();
  const replace = (tokens: string[], shapes: string[], kept: string[] = []): string[] =>
    shapesOf(tokens, next).map((shape, at) => {
      const text = tokens[at];
      if (!holes.has(text) && !isHole(text) && shapes.includes(shape) && !kept.includes(text))
        holes.set(text, `${shape}${holes.size}`);
      return holes.get(text) ?? text;
    });
  const form = { found: replace(found, level.found), isWithinToken: false };
  const bound = holes.size;
  const filled = replace(inserted, level.fresh, found);
  return holes.size > 10 || holes.size > bound + 1 ? undefined : { ...form, inserted: filled };
}

function formsWithin(token: string, fixed: string): RuleForm[] {
  const parts = partsOf(token);
  const edit = trimmed(parts, { from: 0, to: parts.length, inserted: partsOf(fixed) });
  if (!edit || edit.to - edit.from > MAX_PARTS || edit.inserted.length > MAX_PARTS) return [];
  return CONTEXTS.slice(0, 4)
    .filter(([before, after]) => edit.from >= before && edit.to + after <= parts.length)
    .map(([before, after]) => ({
      found: parts.slice(edit.from - before, edit.to + after),
      inserted: [
        ...parts.slice(edit.from - before, edit.from),
        ...edit.inserted,
        ...parts.slice(edit.to, edit.to + after),
      ],
      isWithinToken: true,
    }))
    .filter(({ found }) => found.length > 0);
}

/** Every way to put one fix as a rule. Only those that other fixes share will be kept. */
export function formsOf(buggy: string[], fixed: string[]): RuleForm[] {
  const line = framed(buggy);
  const least = trimmed(line, { from: 0, to: line.length, inserted: framed(fixed) });
  if (!least) return [];
  const edit = balanced(line, least);
  const expressions = inFrame(expressionsOf(buggy));
  const [[old], [fresh]] = [line.slice(edit.from), edit.inserted];
  const isOneForOne = edit.to === edit.from + 1 && edit.inserted.length === 1;
  const forms = isOneForOne && hasParts(old) && hasParts(fresh) ? formsWithin(old, fresh) : [];
  for (const [found, inserted] of [
    [line.slice(edit.from, edit.to), edit.inserted],
    withExpressionHoles(line, expressions, edit),
  ]) {
    if (Math.max(found.length, inserted.length) > MAX_TOKENS) continue;
    for (const [before, after] of CONTEXTS) {
      if (before > edit.from || (found.length === 0 && before + after < 2)) continue;
      const inContext = (tokens: string[]): string[] => [
        ...line.slice(edit.from - before, edit.from),
        ...tokens,
        ...line.slice(edit.to, edit.to + after),
      ];
      for (const level of LEVELS) {
        const form = withHoles(inContext(found), inContext(inserted), line[edit.to + after], level);
        // Any name for any other is a pattern already.
        if (form && !(isOneForOne && isHole(form.inserted[before]))) forms.push(form);
      }
    }
  }
  return forms;
}
