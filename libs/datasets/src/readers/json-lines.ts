import { InputError, messageOf } from '@faultline/errors';
import { MAX_RECORD_BYTES, RECORD_TOO_LARGE } from './limits';
import type { RawRecord } from './raw-record';

function parseLine(line: string, number: number): RawRecord {
  const place = `line ${number}`;
  try {
    return { place, value: JSON.parse(line) };
  } catch (error) {
    return { place, value: line, problem: `broken JSON: ${messageOf(error)}` };
  }
}

export async function* readJsonLines(text: AsyncIterable<string>, path: string): AsyncGenerator<RawRecord> {
  let [pending, number] = ['', 0];
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? '';
    for (const line of lines) {
      number++;
      if (line.trim()) yield parseLine(line, number);
    }
    if (pending.length > MAX_RECORD_BYTES)
      throw new InputError(`${path}, line ${number + 1}: ${RECORD_TOO_LARGE}`);
  }
  if (pending.trim()) yield parseLine(pending, number + 1);
}
