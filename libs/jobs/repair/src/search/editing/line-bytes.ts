// Replacing one line in a file's bytes. Decoding can lose bytes, so the file is never encoded again as a whole.
import type { LineEdit } from '@faultline/builds';
import { diffChars } from 'diff';
import iconv from 'iconv-lite';

const MAX_CHARACTER_BYTES = 4;

const decode = (bytes: Buffer, encoding: string): string =>
  iconv.decode(bytes, encoding, { stripBOM: false });
const encode = (text: string, encoding: string): Buffer => iconv.encode(text, encoding, { addBOM: false });

/** The offsets of a line, without its line end or a byte order mark. */
function boundsOf(bytes: Buffer, encoding: string, line: number): [from: number, to: number] {
  const [feed, carriageReturn, mark] = ['\n', '\r', '\uFEFF'].map((text) => encode(text, encoding));
  const holds = (unit: Buffer, at: number): boolean =>
    unit.every((byte, index) => bytes[at + index] === byte);
  const width = feed.length;
  let from = encoding.startsWith('utf') && holds(mark, 0) ? mark.length : 0;
  let number = 1;
  for (let at = from; at < bytes.length; at += width) {
    if (!holds(feed, at) && !holds(carriageReturn, at)) continue;
    if (number++ === line) return [from, at];
    if (holds(carriageReturn, at) && holds(feed, at + width)) at += width;
    from = at + width;
  }
  return [from, bytes.length];
}

/** The bytes that each character was read from. */
function charactersOf(bytes: Buffer, encoding: string): Buffer[] {
  let [rest, text] = [bytes, decode(bytes, encoding)];
  return [...text].map((character) => {
    text = text.slice(character.length);
    const usual = encode(character, encoding);
    let size = usual.length;
    if (!usual.equals(rest.subarray(0, size)))
      for (size = 1; size < MAX_CHARACTER_BYTES && decode(rest.subarray(size), encoding) !== text;) size++;
    const own = rest.subarray(0, size);
    rest = rest.subarray(size);
    return own;
  });
}

/** A character that the code page lacks becomes a unicode escape, which Java reads as the same. */
function encodeNew(character: string, encoding: string): Buffer {
  const bytes = encode(character, encoding);
  if (character !== '\uFFFD' && decode(bytes, encoding) === character) return bytes;
  const units = character.split('').map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return encode(units.join(''), encoding);
}

/** Every character that the edit keeps, in the line and outside it, keeps its bytes. */
export function withLine(bytes: Buffer, encoding: string, { line, text }: LineEdit): Buffer {
  const [from, to] = boundsOf(bytes, encoding, line);
  const old = bytes.subarray(from, to);
  const characters = charactersOf(old, encoding);
  const pieces = diffChars(decode(old, encoding), text).flatMap(({ value, added, removed }) => {
    if (added) return [...value].map((character) => encodeNew(character, encoding));
    const own = characters.splice(0, [...value].length);
    return removed ? [] : own;
  });
  return Buffer.concat([bytes.subarray(0, from), ...pieces, bytes.subarray(to)]);
}
