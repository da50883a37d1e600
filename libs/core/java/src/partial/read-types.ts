import { addsMembers } from '../structure/implicit-names';
import type { FileTypes, TypeOutline } from '../structure/model';
import { setOf, type Words } from './words';

const KINDS = setOf('class interface enum record');
const MODIFIERS = setOf(
  'public protected private static final abstract default native synchronized transient volatile strictfp sealed non -',
);

function noteTypeVariables(words: Words, from: number, names: Set<string>): number {
  const end = words.afterTypeArguments(from);
  for (let at = from, depth = 0; at < end; at++) {
    const text = words.text(at);
    if (text === '<') depth++;
    else if (text[0] === '>') depth -= text.length;
    if (depth === 1 && (text === '<' || text === ',')) names.add(words.text(at + 1));
  }
  return end;
}

function afterAnnotation(words: Words, at: number): number {
  const end = words.typeAt(at + 1)?.end ?? at + 1;
  return words.text(end) === '(' ? words.next(end) : end;
}

const startsType = (words: Words, at: number): boolean =>
  KINDS.has(words.text(at)) &&
  words.isName(at + 1) &&
  words.text(at - 1) !== '.' &&
  (words.text(at) !== 'record' || /^[(<]$/.test(words.text(at + 2)));

function blankType(kind: string, name: string, open: number): TypeOutline {
  return { kind, name, open, close: open, interfaces: [], members: [], nested: [], mayHaveMore: false };
}

function readComponents(words: Words, open: number, { members }: TypeOutline): void {
  for (let at = open + 1; at < words.closers[open]; at++) {
    while (words.text(at) === '@') at = afterAnnotation(words, at);
    const written = words.typeAt(at);
    if (!written || !words.isName(written.end)) continue;
    at = written.end;
    for (const isMethod of [false, true])
      members.push({ name: words.text(at), isMethod, isStatic: false, path: written.path });
  }
}

function readHeader(words: Words, from: number, typeVariables: Set<string>): TypeOutline | undefined {
  const type = blankType(words.text(from), words.text(from + 1), from);
  let at = noteTypeVariables(words, from + 2, typeVariables);
  if (words.text(at) === '(') {
    readComponents(words, at, type);
    at = words.next(at);
  }
  for (let clause = ''; words.text(at) !== '{';) {
    if (/^(?:extends|implements|permits)$/.test(words.text(at))) clause = words.text(at);
    else if (words.text(at) !== ',') return undefined;
    for (at++; words.text(at) === '@';) at = afterAnnotation(words, at);
    const written = words.typeAt(at);
    if (!written) return undefined;
    if (clause === 'extends' && type.kind === 'class') type.superclass = written.path;
    else if (clause !== 'permits') type.interfaces.push(written.path);
    at = written.end;
  }
  type.open = at;
  return type;
}

/** Returns where an enum's other members start. */
function readConstants(words: Words, type: TypeOutline): number {
  let at = type.open + 1;
  while (at < type.close && words.text(at) !== ';') {
    if (words.isName(at))
      type.members.push({ name: words.text(at), isMethod: false, isStatic: true, path: [type.name] });
    at = words.text(at) === '@' ? afterAnnotation(words, at) : words.next(at);
  }
  return at;
}

/** Reads the method or fields whose type stands at `from`, if any do, and returns where to go on. */
function readMember(words: Words, from: number, type: TypeOutline, isStatic: boolean): number {
  const written = words.typeAt(from);
  if (!written) return words.next(from);
  if (!words.isName(written.end) || words.isName(written.end + 1)) return written.end;
  const isMethod = words.text(written.end + 1) === '(';
  const add = (at: number): number =>
    type.members.push({
      name: words.text(at),
      isMethod,
      isStatic: isStatic || (!isMethod && type.kind === 'interface'),
      path: words.text(at + 1) === '[' ? [] : written.path,
    });
  let at = written.end;
  add(at);
  while (at < type.close && words.text(at) !== ';' && !(isMethod && words.text(at) === '{')) {
    // No initializer holds these: the field lacks its end.
    if (/^(?:public|protected|private|static)$/.test(words.text(at))) break;
    if (!isMethod && words.text(at) === ',' && words.isName(at + 1)) add(at + 1);
    at = Math.max(words.next(at), words.afterTypeArguments(at));
  }
  return at;
}

function readMembers(words: Words, type: TypeOutline, typeVariables: Set<string>): void {
  let isStatic = false;
  for (let at = type.kind === 'enum' ? readConstants(words, type) : type.open + 1; at < type.close;) {
    const text = words.text(at);
    if (text === '@') at = afterAnnotation(words, at);
    else if (text === '<') at = Math.max(at + 1, noteTypeVariables(words, at, typeVariables));
    else if (MODIFIERS.has(text)) {
      isStatic ||= text === 'static';
      at++;
    } else {
      if (startsType(words, at)) while (at < type.close && words.text(at) !== '{') at = words.next(at);
      else at = readMember(words, at, type, isStatic);
      isStatic = false;
    }
  }
}

function anonymousAt(words: Words, brace: number, outer?: TypeOutline): TypeOutline | undefined {
  const created = words.text(brace - 1) === ')' ? words.createdAt(words.openers[brace - 1]) : undefined;
  if (created) return { ...blankType('class', '', brace), superclass: created };
  if (outer?.kind !== 'enum' || words.openers[brace] !== outer.open) return undefined;
  const name = words.text(brace - 1) === ')' ? words.openers[brace - 1] - 1 : brace - 1;
  const isConstant = outer.members.some((each) => !each.isMethod && each.name === words.text(name));
  if (!isConstant || words.isName(name - 1) || !/^[,{]$/.test(words.text(name - 1))) return undefined;
  return { ...blankType('class', '', brace), superclass: [outer.name] };
}

/** Finds every class, interface, enum and record, with its members. */
export function readTypes(words: Words): FileTypes {
  const file: FileTypes = { all: [], typeVariables: new Set() };
  let outer: TypeOutline | undefined;
  let generates = false;
  for (let at = 0; at < words.texts.length; at++) {
    while (outer && outer.close < at) outer = outer.outer;
    const text = words.text(at);
    if (text === '@') generates ||= addsMembers(words.text(at + 1));
    let type: TypeOutline | undefined;
    if (startsType(words, at)) type = readHeader(words, at, file.typeVariables);
    else if (text === '{') type = anonymousAt(words, at, outer);
    if (type) {
      at = type.open;
      const block = words.openers[at];
      Object.assign(type, { outer, close: words.closers[at], mayHaveMore: generates });
      if (!type.name || block !== (outer?.open ?? -1)) type.blockEnd = words.closers[block] ?? type.close;
      else outer?.nested.push(type);
      readMembers(words, type, file.typeVariables);
      file.all.push(type);
      outer = type;
      generates = false;
    } else if (generates && (text === ';' || text === '{') && words.openers[at] === outer?.open) {
      outer.mayHaveMore = true;
      generates = false;
    }
  }
  return file;
}
