import { isUtf8 } from 'node:buffer';
import { InputError } from '@faultline/errors';

const BYTE_ORDER_MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SAMPLE_BYTES = 4096;
/** In these a byte that looks like a backslash can be half of a character, which would unbalance a string. */
const MULTI_BYTE_CODE_PAGES = ['Shift_JIS', 'GB18030', 'Big5', 'EUC-JP', 'EUC-KR'];
const EAST_ASIAN_PAIR = /[\u3000-\u9fff\uac00-\ud7af]{2}/;

/** The encoding that the first bytes declare, or that their zero bytes give away. */
export function detectUnicode(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked[0];
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [most, few] = [sample.length / 4, sample.length / 40];
  if (zeros[1] > most && zeros[0] < few) return 'utf-16le';
  return zeros[0] > most && zeros[1] < few ? 'utf-16be' : undefined;
}

/** For bytes that are not Unicode. Western code pages cannot be told apart, and count as Windows-1252. */
export async function guessCodePage(bytes: Buffer): Promise<string> {
  const unusual = bytes.toString('utf8').match(/\P{ASCII}/gu) ?? [];
  // A stray byte does not undo a file's UTF-8.
  if (2 * unusual.filter((character) => character === '\uFFFD').length < unusual.length) return 'utf-8';
  const [{ default: iconv }, { analyse }] = await Promise.all([import('iconv-lite'), import('chardet')]);
  const fits = (name: string): boolean => {
    const text = iconv.decode(bytes, name);
    return !text.includes('\uFFFD') && EAST_ASIAN_PAIR.test(text);
  };
  return (
    analyse(bytes).find(({ name }) => MULTI_BYTE_CODE_PAGES.includes(name) && fits(name))?.name ??
    'windows-1252'
  );
}

async function decodeOther(bytes: Buffer, known: string | undefined): Promise<string> {
  return (await import('iconv-lite')).default.decode(bytes, known ?? (await guessCodePage(bytes)));
}

/** Source text from bytes, however an editor saved them. Throws an InputError for binary data. */
export async function decodeSource(bytes: Buffer): Promise<string> {
  const known = detectUnicode(bytes);
  const isPlain = (known ?? 'utf-8') === 'utf-8' && isUtf8(bytes);
  const text = isPlain ? bytes.toString('utf8').replace(/^\uFEFF/, '') : await decodeOther(bytes, known);
  if (text.includes('\0')) throw new InputError('binary file: it contains NUL bytes');
  return text;
}
