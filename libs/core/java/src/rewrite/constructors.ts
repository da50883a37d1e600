import type { Draft } from './draft';

const BEFORE_CONSTRUCTOR = new Set(['', ...'{ } ; ) > >> >>> public protected private'.split(' ')]);

/** The opening brace, if a name here may start a constructor. */
function bodyOf(draft: Draft, name: number): number | undefined {
  if (!draft.isName(name) || draft.text(name + 1) !== '(') return undefined;
  let before = name - 1;
  while (draft.isName(before) && draft.text(before - 1) === '.') before -= 2;
  const followsAnnotation = draft.isName(before) && draft.text(before - 1) === '@';
  if (!followsAnnotation && !BEFORE_CONSTRUCTOR.has(draft.text(name - 1))) return undefined;
  let at = draft.closerOf(name + 1) + 1;
  if (draft.text(at) === 'throws')
    do at = draft.afterAnnotations(at + 1);
    while (draft.isName(at) || draft.text(at) === '.' || draft.text(at) === ',');
  return draft.text(at) === '{' ? at : undefined;
}

function simplifyCall(draft: Draft, body: number): void {
  let statement = body + 1;
  for (let at = statement; at < draft.closerOf(body); at++) {
    const text = draft.text(at);
    if ((text === 'this' || text === 'super') && draft.text(at + 1) === '(') {
      const startsStatement = at === statement || /^(?:\.|>+)$/.test(draft.text(at - 1));
      if (statement === body + 1 || !startsStatement) return;
      draft.standIns[at] = 'Z';
      if (draft.text(statement) === '<') draft.standIns[statement] = 'Z.<';
      return;
    }
    if (text === '(' || text === '{') at = draft.closerOf(at);
    if (text === ';' || text === '{') statement = at + 1;
  }
}

/** After other statements, a constructor's one `super(…)` or `this(…)` is shown as the call of a method. */
export function simplifyConstructors(draft: Draft): void {
  for (let index = 0; index < draft.tokens.length; index++) {
    const body = bodyOf(draft, index);
    if (body !== undefined) simplifyCall(draft, body);
  }
}
