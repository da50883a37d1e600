import { inspect } from 'node:util';
import { InputError } from '@faultline/errors';
import type { DataRecord, Row, SourceFile } from '@faultline/proto';
import { parseListText } from './list-text';
import { timeText } from './time';

export type Fields = Record<string, unknown>;

const ROW_FIELDS = ['instance', 'context_before', 'context_after', 'is_buggy'];
const FILE_FIELDS = ['source', 'buggy_lines'];
const OTHER_FIELDS = [
  'id',
  'project',
  'path',
  'commit',
  'time',
  'fixed_lines',
  'scored_lines',
  'missing_before',
  'check',
  'check_root',
];
const lettersOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
const BY_LETTERS = new Map(
  [...ROW_FIELDS, ...FILE_FIELDS, ...OTHER_FIELDS].map((name) => [lettersOf(name), name]),
);

/** `Context Before` and `contextBefore` are `context_before`. Undefined for a name that is not ours. */
export const fieldNameOf = (name: string): string | undefined => BY_LETTERS.get(lettersOf(name));

export function isRecordLike(value: object): boolean {
  return Object.keys(value).some((name) => [...ROW_FIELDS, ...FILE_FIELDS].includes(fieldNameOf(name) ?? ''));
}

/** As pandas, R and databases spell a missing value. */
const MISSING_LIST = /^\s*(nan|none|null|#?n\/?a|<NA>|\\N)\s*$/i;

const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);
const show = (value: unknown): string =>
  inspect(value, { depth: 1, maxStringLength: 40, maxArrayLength: 3, breakLength: Infinity }).slice(0, 60);
const namesIn = (fields: Fields): string => Object.keys(fields).join(', ').slice(0, 200);

function requireField(fields: Fields, name: string): unknown {
  if (fields[name] !== undefined) return fields[name];
  throw new InputError(`the column ${name} is missing (found: ${namesIn(fields)})`);
}

function textOf(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new InputError(`${name} must be text, not ${show(value)}`);
}

function optionalText(fields: Fields, name: string): string {
  const value = fields[name];
  if (isAbsent(value)) return '';
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : textOf(name, value);
}

/** CSV cannot tell a missing value from an empty one, so no format does. */
function codeOf(fields: Fields, name: string): string {
  return isAbsent(requireField(fields, name)) ? '' : textOf(name, fields[name]);
}

/** Empty for what is not a number or a truth value. */
const plainTextOf = (value: unknown): string =>
  typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean' ? String(value) : '';

function labelOf(value: unknown): number {
  const text = typeof value === 'string' ? value.trim() : plainTextOf(value);
  if (/^(1([.,]0+)?(e\+?0+)?|true|yes)$/i.test(text)) return 1;
  if (/^(0([.,]0+)?(e\+?0+)?|false|no)$/i.test(text)) return 0;
  throw new InputError(`is_buggy must be 0 or 1, not ${show(value)}`);
}

function listOf(name: string, value: unknown): unknown[] {
  if (isAbsent(value) || (typeof value === 'string' && MISSING_LIST.test(value))) return [];
  const isOneLine =
    ['buggy_lines', 'missing_before'].includes(name) &&
    (typeof value === 'number' || typeof value === 'bigint');
  const list = typeof value === 'string' ? parseListText(value, name) : isOneLine ? [value] : value;
  if (Array.isArray(list)) return list;
  throw new InputError(`${name} must be a list, not ${show(value)}`);
}

function lineNumbersOf(name: string, value: unknown): number[] {
  return listOf(name, value).map((given) => {
    const line = typeof given === 'bigint' || typeof given === 'string' ? Number(given) : given;
    if (typeof line === 'number' && Number.isInteger(line) && line >= 1 && line < 2 ** 31) return line;
    throw new InputError(`${name} must hold line numbers from 1, not ${show(given)}`);
  });
}

function rowOf(fields: Fields, labelled: boolean): Row {
  return {
    id: optionalText(fields, 'id'),
    project: optionalText(fields, 'project'),
    instance: codeOf(fields, 'instance'),
    contextBefore: codeOf(fields, 'context_before'),
    contextAfter: codeOf(fields, 'context_after'),
    isBuggy: labelled ? labelOf(requireField(fields, 'is_buggy')) : undefined,
  };
}

function fileOf(fields: Fields, labelled: boolean): SourceFile {
  const optionalList = (name: string): unknown[] => (labelled ? listOf(name, fields[name]) : []);
  return {
    id: optionalText(fields, 'id'),
    project: optionalText(fields, 'project'),
    path: optionalText(fields, 'path'),
    commit: optionalText(fields, 'commit'),
    time: timeText(optionalText(fields, 'time')),
    source: codeOf(fields, 'source'),
    buggyLines: labelled ? lineNumbersOf('buggy_lines', requireField(fields, 'buggy_lines')) : [],
    fixedLines: optionalList('fixed_lines').map((line) =>
      isAbsent(line) ? '' : textOf('fixed_lines', line),
    ),
    scoredLines: optionalList('scored_lines').map((group) => ({
      lines: lineNumbersOf('scored_lines', group),
    })),
    missingBefore: labelled ? lineNumbersOf('missing_before', fields.missing_before) : [],
  };
}

/** The record's fields, with ours under their proper names. */
export function fieldsOf(value: unknown): Fields {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError(`a record must be an object with named fields, not ${show(value)}`);
  }
  const fields = new Map<string, unknown>();
  for (const [given, content] of Object.entries(value)) {
    const proper = fieldNameOf(given) ?? given;
    // An exact name wins over a look-alike, such as `id` over `_id`.
    const name = proper !== given && Object.hasOwn(value, proper) ? given : proper;
    if (fields.has(name)) throw new InputError(`two columns are called ${name}`);
    fields.set(name, content);
  }
  return Object.fromEntries(fields);
}

/** Tells rows from files by their fields. Labels are not read, and so need not be there, unless `labelled`. */
export function recordOf(fields: Fields, labelled: boolean): Omit<DataRecord, 'origin'> {
  const isFilled = (name: string): boolean => !isAbsent(fields[name]) && fields[name] !== '';
  // A row may well have a column "source" that says where it came from, and a table may hold both kinds.
  if (ROW_FIELDS.some(isFilled) && !(isFilled('source') && isFilled('buggy_lines')))
    return { row: rowOf(fields, labelled) };
  if (FILE_FIELDS.some((name) => fields[name] !== undefined)) return { file: fileOf(fields, labelled) };
  if (fields.instance !== undefined) return { row: rowOf(fields, labelled) };
  throw new InputError(
    `a row needs the column instance, and a file the column source (found: ${namesIn(fields)})`,
  );
}
