import { complete as completePlace, completeEach, type CompleteOptions, type Place } from '@faultline/api';
import { readGaps } from '@faultline/datasets';
import { InputError, messageOf } from '@faultline/errors';
import { lex, readSourceFile, splitLines } from '@faultline/java';
import { count, tableText } from '@faultline/reports';
import { untilInterrupted } from '../interruption';
import type { CommonOptions } from '../program/options';
import { note, print, printResult, warn } from '../terminal/output';

/** Columns count UTF-16 units, as editors do. The one after a line's last character is its end. */
async function readPlace(given: string): Promise<Place> {
  const [, path, ...numbers] = /^(.+):(\d+):(\d+)$/s.exec(given) ?? [];
  const [line, column] = numbers.map(Number);
  if (path === undefined || line < 1 || column < 1)
    throw new InputError(`${given}: give a place as FILE:LINE:COLUMN, with line and column from 1`);
  const source = await readSourceFile(path).catch((cause: unknown) =>
    Promise.reject(new InputError(`${path}: ${messageOf(cause)}`, { cause })),
  );
  const lines = splitLines(source);
  if (line > lines.length) throw new InputError(`${given}: the file ends on line ${lines.length}`);
  const text = lines[line - 1];
  if (column > text.length + 1)
    throw new InputError(
      `${given}: line ${line} has ${count(text.length, 'character')}, so it ends at column ${text.length + 1}`,
    );
  const suffix = [text.slice(column - 1), ...lines.slice(line)].join('\n');
  return {
    path,
    prefix: [...lines.slice(0, line - 1), text.slice(0, column - 1)].join('\n'),
    suffix,
    continues: lex(suffix)[0]?.line !== 1,
  };
}

async function completeData(path: string, options: CompleteOptions): Promise<void> {
  let isEmpty = true;
  for await (const result of completeEach(readGaps(path, { warn }), options)) {
    isEmpty = false;
    await print(JSON.stringify(result));
  }
  if (isEmpty) warn(`${path} holds no records`);
}

export async function complete(
  place: string | undefined,
  { data, format, ...given }: CommonOptions & CompleteOptions & { data?: string },
): Promise<void> {
  const options = { ...given, onWarning: warn, onNote: note };
  if (place !== undefined && data !== undefined) throw new InputError('give a place or --data, not both');
  if (data !== undefined && options.build) throw new InputError('--build needs a place, not --data');
  if (data !== undefined) return completeData(data, options);
  if (place === undefined) throw new InputError('give a place as FILE:LINE:COLUMN, or --data');
  const read = await readPlace(place);
  const result = await (options.build
    ? untilInterrupted((signal) => completePlace(read, { ...options, signal }))
    : completePlace(read, options));
  const rows = result.completions.map(({ text, score }) => [
    score.toFixed(3),
    text.replace(/\s*\n\s*/g, ' '),
  ]);
  await printResult(format, result, () =>
    rows.length > 0 ? tableText({ head: ['Score', 'Completion'], rows }) : 'No completion fits here.',
  );
}
