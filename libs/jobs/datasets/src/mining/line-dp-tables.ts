import { InputError, messageOf } from '@faultline/errors';
import { parse } from 'csv-parse/sync';
import { readBytes } from '../readers/bytes';
import { MAX_JSON_TABLE_BYTES } from '../readers/limits';
import { decodeText, type TextOptions } from '../readers/text';

// DeepLineDP's tables are proper CSV. BugDet's have the same columns, but leave the quotes in the code as they are.

export interface FileRow {
  path: string;
  isBuggy: boolean;
  source: string;
}

export interface LineRow {
  path: string;
  line: number;
  code: string;
}

interface Table {
  path: string;
  columns: string[];
  /** Splits the text below the header, if it is not proper CSV. */
  splitUnescaped(body: string): string[][] | undefined;
}

async function textOf(path: string, options: TextOptions): Promise<string> {
  let text = '';
  for await (const chunk of decodeText(readBytes(path), path, options)) {
    if ((text += chunk).length > MAX_JSON_TABLE_BYTES)
      throw new InputError(`${path}: is larger than the limit of ${MAX_JSON_TABLE_BYTES / 2 ** 20} MiB`);
  }
  return text;
}

/** The cells of each row, in the order of `columns`. */
async function rowsOf({ path, columns, splitUnescaped }: Table, options: TextOptions): Promise<string[][]> {
  const text = await textOf(path, options);
  const header = /^(?:.*[,;\t|])?[" ]*File[" ]*(?:[,;\t|].*)?$/im.exec(text.slice(0, 4096));
  const delimiter = /[,;\t|]/.exec(header?.[0] ?? '')?.[0] ?? ',';
  const names = (header?.[0] ?? '').toLowerCase().split(delimiter);
  const places = columns.map((column) =>
    names.findIndex((name) => name.replace(/[^a-z]/g, '') === column.toLowerCase().replace('_', '')),
  );
  if (!header || places.includes(-1))
    throw new InputError(`${path}: found no header with the columns ${columns.join(', ')}`);
  const body = text.slice(header.index + header[0].length);
  try {
    const rows = parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      from_line: text.slice(0, header.index).split(/\r\n|\n|\r/).length,
      relax_column_count_less: true,
      skip_records_with_empty_values: true,
    });
    const short = rows.findIndex((cells) => cells.length < names.length);
    if (short >= 0) throw new Error(`record ${short} has fewer cells than the header`);
    return rows.slice(1).map((cells) => places.map((place) => cells[place]));
  } catch (cause) {
    const rows = delimiter === ',' && String(places) === '0,1,2' ? splitUnescaped(body) : undefined;
    if (!rows) throw new InputError(`${path}: broken CSV: ${messageOf(cause).slice(0, 200)}`, { cause });
    return rows;
  }
}

function splitFiles(body: string): string[][] | undefined {
  const [before, ...parts] = body.split(/[\r\n]([^\r\n,"]+\.\w+),(true|false),"/i);
  const rows: string[][] = [];
  for (let at = 0; at < parts.length; at += 3) {
    const quoted = parts[at + 2].trimEnd();
    if (!quoted.endsWith('"')) return undefined;
    rows.push([parts[at], parts[at + 1], quoted.slice(0, -1)]);
  }
  // If every quote is doubled, this is proper CSV with some other fault.
  const hasBareQuote = rows.some(([, , source]) => source.replaceAll('""', '').includes('"'));
  return hasBareQuote && !before.trim() ? rows : undefined;
}

function splitLineRows(body: string): string[][] | undefined {
  const lines = body.split(body.includes('\n') ? '\n' : '\r').filter((line) => line.trim());
  const rows = lines.map((line) => /^([^,"]+),([^,]*),(.*)$/s.exec(line)?.slice(1));
  return rows.every((row) => row !== undefined) ? rows : undefined;
}

const badCell = (path: string, row: number, rule: string, cell: string): InputError =>
  new InputError(`${path}, record ${row + 1}: ${rule}, not ${JSON.stringify(cell.slice(0, 40))}`);

export async function readFileLevel(path: string, options: TextOptions): Promise<FileRow[]> {
  const rows = await rowsOf({ path, columns: ['File', 'Bug', 'SRC'], splitUnescaped: splitFiles }, options);
  return rows.map(([file, bug, source], row) => {
    if (!/^(true|false|[01](\.0)?|yes|no)$/i.test(bug.trim()))
      throw badCell(path, row, 'Bug must be True or False', bug);
    return { path: file.trim(), isBuggy: /^[t1y]/i.test(bug.trim()), source };
  });
}

export async function readLineLevel(path: string, options: TextOptions): Promise<LineRow[]> {
  const columns = ['File', 'Line_number', 'SRC'];
  const rows = await rowsOf({ path, columns, splitUnescaped: splitLineRows }, options);
  return rows.map(([file, number, code], row) => {
    const line = Number(number);
    if (!Number.isInteger(line) || line < 1)
      throw badCell(path, row, 'Line_number must be a line number from 1', number);
    return { path: file.trim(), line, code };
  });
}
