import { setOf, type Words } from './words';

/** A variable, field or method, where it is declared. */
export interface DeclaredName {
  at: number;
  /** As written, without type arguments. */
  type: string;
  /** The types of a method's parameters. A variable has none. */
  parameters?: string[];
}

const AFTER_NAME = setOf('= ; , : ) [ ( && || ? ->');
const NOT_TYPES = setOf('yield when record');

/** Every declaration that spells its type, by name and in the order of the file. */
export function declaredNames(words: Words): Map<string, DeclaredName[]> {
  const names = new Map<string, DeclaredName[]>();
  const byBracket = new Map<number, string[]>();
  for (let from = 0; from < words.texts.length; from++) {
    const text = words.text(from);
    const written = words.text(from - 1) === '.' || NOT_TYPES.has(text) ? undefined : words.typeAt(from);
    if (!written || !words.isName(written.end) || !AFTER_NAME.has(words.text(written.end + 1))) continue;
    const at = written.end;
    const isArray = [words.text(at - 1), words.text(at + 1)].some((each) => /^([[\]]|\.\.\.)$/.test(each));
    const declared: DeclaredName = { at, type: (written.path.at(-1) ?? text) + (isArray ? '[]' : '') };
    if (words.text(at + 1) === '(') byBracket.set(at + 1, (declared.parameters = []));
    else byBracket.get(words.openers[at])?.push(declared.type);
    const known = names.get(words.text(at));
    if (known) known.push(declared);
    else names.set(words.text(at), [declared]);
    from = at;
  }
  return names;
}
