import { InputError } from '@faultline/errors';
import { MAX_RECORD_BYTES, RECORD_TOO_LARGE } from './limits';

/** Each line that is not blank, trimmed, with its number. */
export async function* linesOf(text: AsyncIterable<string>, path: string): AsyncGenerator<[string, number]> {
  let [pending, number] = ['', 0];
  for await (const chunk of text) {
    // A carriage return at the end of a chunk waits to see whether a line feed follows.
    const piece = pending.slice(-1) + chunk;
    const lines = piece.split(piece.includes('\r') ? /\r\n|\n|\r(?!$)/ : '\n');
    lines[0] = pending.slice(0, -1) + lines[0];
    pending = lines.pop() ?? '';
    for (const line of lines) {
      number++;
      if (line.trim()) yield [line.trim(), number];
    }
    if (pending.length > MAX_RECORD_BYTES)
      throw new InputError(`${path}, line ${number + 1}: ${RECORD_TOO_LARGE}`);
  }
  if (pending.trim()) yield [pending.trim(), number + 1];
}
