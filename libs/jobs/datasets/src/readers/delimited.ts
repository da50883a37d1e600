import { pipeline, Readable } from 'node:stream';
import { InputError } from '@faultline/errors';
import { CsvError, parse } from 'csv-parse';
import { fieldNameOf, isRecordLike } from './fields';
import { withIndexLabel } from './index-label';
import { MAX_RECORD_BYTES, RECORD_TOO_LARGE } from './limits';
import type { RawRecord } from './raw-record';

const DELIMITERS = [',', '\t', ';', '|'];
const MAX_LINES_ABOVE_HEADER = 50;
const NAMING_COLUMNS = ['id', 'project', 'path', 'commit', 'time'];

interface Header {
  delimiter: string;
  offset: number;
  linesAbove: number;
}

/** The first line that names our columns. Titles and blank rows may stand above it. */
function findHeader(start: string, path: string): Header {
  const lines = start.split(/(?<=\n|\r(?!\n))/).slice(0, MAX_LINES_ABOVE_HEADER);
  const candidates = lines.flatMap((line, linesAbove) =>
    DELIMITERS.filter((delimiter) =>
      isRecordLike(Object.fromEntries(line.split(delimiter).map((cell) => [cell, true]))),
    ).map((delimiter) => ({
      delimiter,
      linesAbove,
      offset: lines.slice(0, linesAbove).join('').length,
      cells: line.split(delimiter).filter((cell) => cell.trim()).length,
    })),
  );
  // A title can be one of our words, so a line with several cells is preferred.
  const header = candidates.find(({ cells }) => cells > 1) ?? candidates[0];
  if (header) return header;
  const found = JSON.stringify(
    lines
      .find((line) => line.trim())
      ?.trim()
      .slice(0, 80),
  );
  throw new InputError(
    `${path}: found no header with the column instance (for rows) or source (for files); the file starts with ${found}`,
  );
}

async function* skipping(text: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  for await (const chunk of text) {
    yield chunk.slice(Math.max(0, left));
    left -= chunk.length;
  }
}

function tidied(name: string, cell = ''): string {
  if (!NAMING_COLUMNS.includes(name)) return cell;
  const text = cell.trim().replace(/^(nan|NaN|NaT|<NA>)$/, '');
  // One missing id makes pandas write the others as 7.0.
  return name === 'id' ? text.replace(/^(\d+)\.0$/, '$1') : text;
}

/** CSV and its relatives. `start` is the beginning of `text`. */
export async function* readDelimited(
  text: AsyncIterable<string>,
  path: string,
  start: string,
): AsyncGenerator<RawRecord> {
  const { delimiter, offset, linesAbove } = findHeader(start, path);
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],

    // Java has quotes of its own, which tab-separated files often leave as they are.
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: MAX_RECORD_BYTES,
  });
  const rows = pipeline(Readable.from(skipping(text, offset)), parser, () => undefined) as AsyncIterable<
    string[]
  >;
  let names: string[] | undefined;
  let [count, line] = [0, linesAbove + 1];
  try {
    for await (const cells of rows) {
      const place = `record ${count + 1} (line ${line})`;
      line += 1 + (cells.join().match(/\r\n|\n|\r/g)?.length ?? 0);
      if (cells.every((cell) => !cell.trim())) continue;
      if (!names) {
        names = cells
          .slice(0, cells.findLastIndex((cell) => cell.trim()) + 1)
          .map((cell) => fieldNameOf(cell) ?? cell.trim());
        const twice = names.find((name, index, all) => fieldNameOf(name) && all.indexOf(name) < index);
        if (twice) throw new InputError(`${path}, line ${linesAbove + 1}: two columns are called ${twice}`);
        continue;
      }
      count++;
      const fits = cells.length >= names.length && cells.slice(names.length).every((cell) => !cell.trim());
      const value = Object.fromEntries(
        names
          .map((name, index): [string, string] => [name, tidied(name, cells[index])])
          .filter(([name]) => name),
      );
      yield fits
        ? { place, value: /^(Unnamed: 0)?$/.test(names[0]) ? withIndexLabel(value, cells[0].trim()) : value }
        : {
            place,
            value: cells,
            problem: `${cells.length} cells, but the header has ${names.length}: is a quote or delimiter out of place?`,
          };
    }
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause;
    const problem =
      cause.code === 'CSV_MAX_RECORD_SIZE'
        ? `${RECORD_TOO_LARGE}, or a quote is never closed`
        : 'a quote is never closed';
    throw new InputError(`${path}, record ${String(cause.records)}: ${problem}`, { cause });
  }
}
