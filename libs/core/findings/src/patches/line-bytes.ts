// Editing lines in a file's bytes. Decoding can lose bytes, so the file is never encoded again as a whole.
import { diffChars } from 'diff';
import type { Codec } from './codec';
import type { Edit } from './edit';

const MAX_CHARACTER_BYTES = 4;
const NOTHING: Buffer = Buffer.alloc(0);

interface Line {
  content: Buffer;
  /** Empty on a last line that has none. */
  end: Buffer;
}

export interface LineBytes {
  mark: Buffer;
  lines: Line[];
}

export function splitBytes(bytes: Buffer, codec: Codec): LineBytes {
  const [feed, carriageReturn, mark] = ['\n', '\r', '\uFEFF'].map((text) => codec.encode(text));
  const holds = (unit: Buffer, at: number): boolean =>
    unit.every((byte, index) => bytes[at + index] === byte);
  const width = feed.length;
  const start = codec.name.startsWith('utf') && holds(mark, 0) ? mark.length : 0;
  const lines: Line[] = [];
  let from = start;
  for (let at = start; at < bytes.length; at += width) {
    if (!holds(feed, at) && !holds(carriageReturn, at)) continue;
    const to = at;
    if (holds(carriageReturn, at) && holds(feed, at + width)) at += width;
    lines.push({ content: bytes.subarray(from, to), end: bytes.subarray(to, at + width) });
    from = at + width;
  }
  if (from < bytes.length) lines.push({ content: bytes.subarray(from), end: NOTHING });
  return { mark: bytes.subarray(0, start), lines };
}

/** The bytes that each character was read from. */
function charactersOf(bytes: Buffer, codec: Codec): Buffer[] {
  let [rest, text] = [bytes, codec.decode(bytes)];
  return [...text].map((character) => {
    text = text.slice(character.length);
    const usual = codec.encode(character);
    let size = usual.length;
    if (!usual.equals(rest.subarray(0, size)))
      for (size = 1; size < MAX_CHARACTER_BYTES && codec.decode(rest.subarray(size)) !== text;) size++;
    const own = rest.subarray(0, size);
    rest = rest.subarray(size);
    return own;
  });
}

/** A character that the code page lacks becomes a unicode escape, which Java reads as the same. */
function encodeNew(text: string, codec: Codec): Buffer {
  const bytes = codec.encode(text);
  if (!text.includes('\uFFFD') && codec.decode(bytes) === text) return bytes;
  const characters = [...text];
  if (characters.length > 1) return Buffer.concat(characters.map((each) => encodeNew(each, codec)));
  const units = text.split('').map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return codec.encode(units.join(''));
}

/** The new lines' bytes. A character that they share with the old lines keeps the bytes that it had. */
function encodeOver(old: Buffer[], texts: string[], codec: Codec): Buffer[] {
  const isPlain = (bytes: Buffer): boolean => encodeNew(codec.decode(bytes), codec).equals(bytes);
  if (texts.length === 0 || old.every(isPlain)) return texts.map((text) => encodeNew(text, codec));
  const characters = old.flatMap((line) => [...charactersOf(line, codec), NOTHING]);
  const before = old.map((line) => codec.decode(line)).join('\n');
  const lines: Buffer[][] = [[]];
  let next = 0;
  for (const { value, added, removed } of diffChars(before, texts.join('\n')))
    for (const character of value) {
      const bytes = added ? encodeNew(character, codec) : characters[next++];
      if (removed) continue;
      if (character === '\n') lines.push([]);
      else lines[lines.length - 1].push(bytes);
    }
  return lines.map((pieces) => Buffer.concat(pieces));
}

/** `edits` are in order. A new line ends as the line that it replaces does, or else as its neighbour. */
export function editedBytes({ mark, lines }: LineBytes, edits: Edit[], codec: Codec): Buffer {
  const usualEnd = lines[0]?.end.length ? lines[0].end : codec.encode('\n');
  const result = [...lines];
  for (const { line, remove, insert } of edits.toReversed()) {
    const old = lines.slice(line - 1, line - 1 + remove);
    const neighbour = old.at(-1) ?? lines.at(line - 1) ?? lines.at(-1);
    const contents = encodeOver(
      old.map(({ content }) => content),
      insert,
      codec,
    );
    const added = contents.map((content, index) => ({
      content,
      end: (old[index] ?? neighbour)?.end ?? usualEnd,
    }));
    result.splice(line - 1, remove, ...added);
  }
  const lacksFinalEnd = lines.at(-1)?.end.length === 0;
  const endOf = ({ end }: Line, index: number): Buffer =>
    lacksFinalEnd && index === result.length - 1 ? NOTHING : end.length > 0 ? end : usualEnd;
  return Buffer.concat([mark, ...result.flatMap((line, index) => [line.content, endOf(line, index)])]);
}
