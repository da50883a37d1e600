import type { Draft } from './draft';

const PRIMITIVES = new Set('boolean byte char short int long float double'.split(' '));
const IN_TYPE_ARGUMENTS = new Set([...PRIMITIVES, ...'. , ? [ ] extends super'.split(' ')]);

function afterTypeArguments(draft: Draft, from: number): number {
  if (draft.text(from) !== '<') return from;
  for (let [at, depth] = [from, 0]; ; at = draft.afterAnnotations(at + 1)) {
    const text = draft.text(at);
    if (text === '<') depth++;
    else if (/^>+$/.test(text)) depth -= text.length;
    else if (!draft.isName(at) && !IN_TYPE_ARGUMENTS.has(text)) return from;
    if (depth <= 0) return at + 1;
  }
}

/** Where a type ends, and where its name without qualifiers is. */
export function typeAt(draft: Draft, from: number): { name: number; end: number } | undefined {
  if (!draft.isName(from) && !PRIMITIVES.has(draft.text(from))) return undefined;
  let [name, end] = [from, afterTypeArguments(draft, from + 1)];
  while (draft.text(end) === '.') {
    name = draft.afterAnnotations(end + 1);
    if (!draft.isName(name)) return undefined;
    end = afterTypeArguments(draft, name + 1);
  }
  for (;;) {
    const bracket = draft.afterAnnotations(end);
    if (draft.text(bracket) !== '[' || draft.text(bracket + 1) !== ']') return { name, end };
    end = bracket + 2;
  }
}

function afterModifiers(draft: Draft, from: number): number {
  const at = draft.afterAnnotations(from);
  return draft.text(at) === 'final' ? draft.afterAnnotations(at + 1) : at;
}

/** If a pattern starts here, hides its modifiers and the qualifiers of its records, and returns its end. */
function simplifyPattern(draft: Draft, from: number): number | undefined {
  const edits: (() => void)[] = [];
  for (let [at, depth] = [from, 0]; ; at++) {
    if (depth > 0 && draft.text(at) === '_') at++;
    else {
      const [start, typeStart] = [at, afterModifiers(draft, at)];
      const type = typeAt(draft, typeStart);
      if (!type) return undefined;
      at = type.end;
      if (draft.isName(at)) edits.push(() => draft.moveModifiers(start, typeStart));
      else if (draft.text(at) === '(' && start === typeStart) {
        edits.push(() => draft.hide(start, type.name));
        depth++;
        if (draft.text(at + 1) !== ')') continue;
      } else return undefined;
      at++;
    }
    for (; depth > 0 && draft.text(at) === ')'; at++) depth--;
    if (depth === 0) {
      for (const edit of edits) edit();
      return at;
    }
    if (draft.text(at) !== ',') return undefined;
  }
}

/** Several patterns in one case are shown as the components of one record pattern. */
export function simplifyPatterns(draft: Draft): void {
  draft.tokens.forEach(({ text }, index) => {
    if (text !== 'instanceof' && text !== 'case') return;
    const firstEnd = simplifyPattern(draft, index + 1);
    if (text !== 'case') return;
    let end = firstEnd;
    while (end !== undefined && draft.text(end) === ',') end = simplifyPattern(draft, end + 1);
    if (end === undefined) return;
    if (draft.text(end) === 'when') draft.standIns[end] = 'when';
    if (end !== firstEnd) draft.surround(index + 1, end - 1, 'Z(', ')');
  });
}
