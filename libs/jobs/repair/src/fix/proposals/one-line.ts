import { kindOf } from '@faultline/errors';
import { replacingLine } from '@faultline/findings';
import { structureOf } from '@faultline/java';
import type { Suggestion, SuggestionRequest } from '../../suggestion';
import { sharedEnds, textsOf } from './line-tokens';
import type { FixPlace, ParsedFile, Proposal } from './proposal';

const PER_LINE = 1000;
/** About this share of real fixes change one line to one of `suggest`'s candidates. */
const SHARE_OF_FIXES = 0.2;

/** Whether the change only empties the line, or makes a condition or a result constant. */
export function takesBehaviourAway(before: string, after: string): boolean {
  const [old, next] = [before, after].map(textsOf);
  const [head, tail] = sharedEnds(old, next);
  const [removed, added] = [old, next].map((tokens) => tokens.slice(head, tokens.length - tail));
  if (added.length === 0) return next.length <= 1;
  const isConstant = added.length === 1 && /^(true|false|null|0)$/.test(added[0]);
  return (
    (isConstant && removed.length > 2) ||
    /\b(if|while) \( (true|false) \)|(&&|\|\|) (true|false)\b/.test(next.join(' '))
  );
}

/** `suggest` works within functions, so a field is put into one, on lines of its own. */
function requestFor(file: ParsedFile, line: number): SuggestionRequest {
  const structure = structureOf(file.unit);
  const field = structure.functionAt({ line })
    ? undefined
    : structure.fields.find((each) => each.firstLine <= line && line <= each.lastLine);
  if (!field || field.kind !== 'field') return { source: file.unit.text, line, top: PER_LINE };
  const lines = [...file.lines];
  const blanked = (text: string): string =>
    text.replace(/\b(public|protected|private|static|volatile|transient)\b/g, (word) => `/*${word}*/`);
  lines[field.firstLine - 1] = blanked(lines[field.firstLine - 1]);
  lines.splice(field.lastLine, 0, '}');
  lines.splice(field.firstLine - 1, 0, `${field.isStatic ? 'static ' : ''}void ${field.name}() {`);
  return { source: lines.join('\n'), line: line + 1, top: PER_LINE };
}

/** What `suggest` gives. */
export async function proposeOneLine(
  { file, line }: FixPlace,
  suggest: (request: SuggestionRequest) => Promise<Suggestion[]>,
): Promise<Proposal[]> {
  const request = requestFor(file, line);
  const suggestions = await suggest(request).catch((error: unknown) =>
    kindOf(error) === 'input' ? [] : Promise.reject(error),
  );
  return suggestions.map(({ text: given, score, origin }) => {
    const text = request.line === line ? given : given.replace(/\/\*([a-z]+)\*\//g, '$1');
    const deletes = takesBehaviourAway(file.lines[line - 1], text);
    return { edits: [replacingLine({ line, text })], origin, chance: SHARE_OF_FIXES * score, deletes };
  });
}
