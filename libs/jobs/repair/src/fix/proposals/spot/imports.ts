import type { Edit } from '@faultline/findings';
import { remembered, type Source } from './source';

const JDK_TYPES = new Map(
  Object.entries({
    'java.util': 'Collections Objects Optional NoSuchElementException ConcurrentModificationException',
    'java.io': 'IOException EOFException UncheckedIOException FileNotFoundException',
    'java.text': 'ParseException',
  }).flatMap(([home, names]) => names.split(' ').map((name) => [name, `${home}.${name}`] as const)),
);

interface Header {
  home: string;
  imports: { name: string; line: number }[];
  /** The line after the `package`. */
  firstFreeLine: number;
  words: Set<string>;
}

const headerOf = remembered(({ texts, unit }: Source): Header => {
  const header: Header = { home: '', imports: [], firstFreeLine: 1, words: new Set() };
  texts.forEach((text, at) => {
    if (texts[at - 1] !== '.') header.words.add(text);
    if ((text !== 'package' && text !== 'import') || texts[at + 1] === 'static') return;
    const end = texts.indexOf(';', at);
    const [name, line] = [texts.slice(at + 1, end).join(''), unit.tokens[Math.max(at, end)].line];
    if (text === 'import') header.imports.push({ name, line });
    else [header.home, header.firstFreeLine] = [name, line + 1];
  });
  return header;
});

export const mentions = (source: Source, word: string): boolean => headerOf(source).words.has(word);

function fullNameIn(source: Source, type: string): string | undefined {
  const { home, imports } = headerOf(source);
  const declared = source.structure.types.all.find(({ name }) => name === type);
  if (!declared) return imports.find(({ name }) => name.endsWith(`.${type}`))?.name;
  const path = [];
  for (let each: typeof declared | undefined = declared; each; each = each.outer) path.unshift(each.name);
  return [home, ...path].filter(Boolean).join('.');
}

/** The imports that `source` lacks for the types in some new code, as far as the other files tell. */
export function importsFor(source: Source, code: string, others: Source[]): Edit[] {
  const { home, imports, firstFreeLine } = headerOf(source);
  const types = code.replace(/"(?:\\.|[^"\\])*"/g, '').match(/(?<![.\w])[A-Z]\w*[a-z]\w*/g) ?? [];
  const missing = [...new Set(types)].flatMap((type) => {
    if (mentions(source, type) || fullNameIn(source, type)) return [];
    const full = others.map((other) => fullNameIn(other, type)).find(Boolean) ?? JDK_TYPES.get(type);
    const itsHome = full?.slice(0, -type.length - 1) ?? '';
    const isVisible = itsHome === home || imports.some(({ name }) => name === `${itsHome}.*`);
    return full && itsHome && !isVisible ? [full] : [];
  });
  if (missing.length === 0) return [];
  const insert = missing.sort().map((name) => `import ${name};`);
  if (imports.length === 0)
    return [{ line: firstFreeLine, remove: 0, insert: home ? ['', ...insert] : [...insert, ''] }];
  const previous = imports.findLast(({ name }) => name < missing[0]);
  return [{ line: previous ? previous.line + 1 : imports[0].line, remove: 0, insert }];
}
