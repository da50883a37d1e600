import { isUtf8 } from 'node:buffer';
import { InputError } from '@faultline/errors';
import { detectUnicode, guessCodePage } from '@faultline/java';

/** Neither direction adds or drops a byte order mark. */
export interface Codec {
  name: string;
  encode(text: string): Buffer;
  decode(bytes: Buffer): string;
}

export const UTF_8: Codec = {
  name: 'utf-8',
  encode: (text) => Buffer.from(text),
  decode: (bytes) => bytes.toString(),
};

export async function codecNamed(name: string): Promise<Codec> {
  if (name === UTF_8.name) return UTF_8;
  // The code pages take a while to load, and most files need none.
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(name)) throw new InputError(`unknown encoding ${String(name)}`);
  return {
    name,
    encode: (text) => iconv.encode(text, name, { addBOM: false }),
    decode: (bytes) => iconv.decode(bytes, name, { stripBOM: false }),
  };
}

/** `codePage` is for bytes that are not Unicode, and is guessed unless given. */
export async function codecOf(bytes: Buffer, codePage?: string): Promise<Codec> {
  return codecNamed(
    detectUnicode(bytes) ?? (isUtf8(bytes) ? 'utf-8' : (codePage ?? (await guessCodePage(bytes)))),
  );
}
