import { branchesOf, contentsOf, isJump, remembered, type Source } from './source';

/** How a file lays out an `if` with one statement. */
interface Layout {
  hasBraces: boolean;
  isOneLine: boolean;
}

export interface Habits {
  /** One level of indentation. */
  step: string;
  /** `if (` or `if(`. */
  opening: string;
  bracesOnOwnLine: boolean;
  beforeJump: Layout;
  beforeOther: Layout;
}

function commonest<Value>(values: Value[], otherwise: Value): Value {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? otherwise;
}

export const habitsOf = remembered((source: Source): Habits => {
  const { statements } = source.structure;
  const ifs = statements.filter((each) => each.kind === 'if' && branchesOf(each).length > 0);
  const short = ifs.filter((each) => branchesOf(each).flatMap(contentsOf).length === 1);
  const layoutBefore = (jumps: boolean): Layout => {
    const alike = short.filter((each) => branchesOf(each).flatMap(contentsOf).some(isJump) === jumps);
    const examples = alike.length > 0 ? alike : short;
    return {
      hasBraces: commonest(
        examples.map((each) => branchesOf(each)[0].kind === 'block'),
        true,
      ),
      isOneLine: commonest(
        examples.map((each) => each.firstLine === each.lastLine),
        false,
      ),
    };
  };
  const blocks = statements.filter(({ kind, children }) => kind === 'block' && children.length > 0);
  const steps = blocks.map(({ children, lastLine }) =>
    source.indentOf(children[0].firstLine).slice(source.indentOf(lastLine).length),
  );
  const inner = blocks.filter(({ parent }) => parent);
  return {
    step: commonest(steps.filter(Boolean), '    '),
    opening: commonest(
      ifs.map(({ from }) => source.inline({ from, to: from + 2 })),
      'if (',
    ),
    bracesOnOwnLine: commonest(
      inner.map(({ firstLine }) => source.lines[firstLine - 1].trim() === '{'),
      false,
    ),
    beforeJump: layoutBefore(true),
    beforeOther: layoutBefore(false),
  };
});

export const indented = (lines: string[], indent: string): string[] =>
  lines.map((line) => (line.trim() ? indent + line : ''));

/** The lines of an `if`, not yet indented to their place. */
export function ifLines(source: Source, condition: string, body: string[], needsBraces = false): string[] {
  const { step, opening, bracesOnOwnLine, beforeJump, beforeOther } = habitsOf(source);
  const head = `${opening}${condition})`;
  const { hasBraces, isOneLine } = /^(?:return|throw|break|continue)\b/.test(body[0])
    ? beforeJump
    : beforeOther;
  if (body.length === 1 && !needsBraces) {
    if (isOneLine && !body[0].includes('//'))
      return [hasBraces ? `${head} { ${body[0]} }` : `${head} ${body[0]}`];
    if (!hasBraces) return [head, step + body[0]];
  }
  return [...(bracesOnOwnLine ? [head, '{'] : [`${head} {`]), ...indented(body, step), '}'];
}
