import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '@faultline/errors';
import { detectUnicode, guessCodePage } from '@faultline/java';
import iconv from 'iconv-lite';
import { peek } from './bytes';

export interface TextOptions {
  /** For a file that does not say. Without it, a legacy code page is guessed. */
  encoding?: string;
  warn?(message: string): void;
}

const SAMPLE_BYTES = 64 * 1024;

async function* decodeAs(encoding: string, bytes: AsyncIterable<Buffer>): AsyncGenerator<string, void> {
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of bytes) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** Up to the last ASCII byte, so that no character is cut in half. */
const wholeCharacters = (bytes: Buffer): Buffer =>
  bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x30) + 1);

async function* decodeUtf8(
  bytes: AsyncIterable<Buffer>,
  path: string,
  offset: number,
): AsyncGenerator<string, void> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let seen = offset;
  const decode = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: Boolean(chunk) });
    } catch (cause) {
      throw new InputError(
        `${path}: starts as UTF-8 but is not, after byte ${seen}; save it again, or give --encoding`,
        { cause },
      );
    }
  };
  for await (const chunk of bytes) {
    yield decode(chunk);
    seen += chunk.length;
  }
  yield decode();
}

/** ASCII reads the same in every code page, so the choice waits for the first byte that is not. */
export async function* decodeText(
  bytes: AsyncIterable<Buffer>,
  path: string,
  { encoding, warn }: TextOptions,
): AsyncGenerator<string, void> {
  if (encoding !== undefined && !iconv.encodingExists(encoding))
    throw new InputError(`unknown encoding ${JSON.stringify(encoding)}`);
  const start = await peek(bytes, 4096);
  const known = detectUnicode(Buffer.concat(start.head)) ?? encoding;
  if (known)
    return yield* known === 'utf-8' && !encoding
      ? decodeUtf8(start.all, path, 0)
      : decodeAs(known, start.all);

  const chunks = start.all[Symbol.asyncIterator]();
  let offset = 0;
  for await (const chunk of { [Symbol.asyncIterator]: () => chunks }) {
    if (isAscii(chunk)) {
      offset += chunk.length;
      yield chunk.toString('latin1');
      continue;
    }
    const next = await peek<Buffer>({ [Symbol.asyncIterator]: () => chunks }, SAMPLE_BYTES);
    const sample = Buffer.concat([chunk, ...next.head]);
    const judged = next.head.length > 0 ? wholeCharacters(sample) : sample;
    const rest = (async function* (): AsyncGenerator<Buffer, void> {
      yield chunk;
      yield* next.all;
    })();
    if (isUtf8(judged)) return yield* decodeUtf8(rest, path, offset);
    const guess = await guessCodePage(judged);
    warn?.(`${path} is not valid UTF-8, and is read as ${guess}; if that is wrong, give --encoding`);
    return yield* decodeAs(guess, rest);
  }
}
