import { InputError } from '@faultline/errors';
import type { DataRecord, Row, SourceFile } from '@faultline/proto';

type Fields = Record<string, unknown>;

const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);
const show = (value: unknown): string => String(JSON.stringify(value)).slice(0, 40);

function requireField(fields: Fields, name: string): unknown {
  if (fields[name] !== undefined) return fields[name];
  throw new InputError(
    `the column ${name} is missing (found: ${Object.keys(fields).join(', ').slice(0, 200)})`,
  );
}

function textOf(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new InputError(`${name} must be text, not ${show(value)}`);
}

function optionalText(fields: Fields, name: string): string {
  const value = fields[name];
  if (isAbsent(value)) return '';
  return typeof value === 'number' ? String(value) : textOf(name, value);
}

function contextOf(fields: Fields, name: string): string {
  return isAbsent(requireField(fields, name)) ? '' : textOf(name, fields[name]);
}

function labelOf(value: unknown): number {
  const text = typeof value === 'object' ? '' : String(value).trim();
  if (/^(1([.,]0+)?|true)$/i.test(text)) return 1;
  if (/^(0([.,]0+)?|false)$/i.test(text)) return 0;
  throw new InputError(`is_buggy must be 0 or 1, not ${show(value)}`);
}

function listOf(name: string, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new InputError(`${name} must be a list, not ${show(value)}`);
}

function lineNumbersOf(name: string, value: unknown): number[] {
  return listOf(name, value).map((line) => {
    if (typeof line === 'number' && Number.isInteger(line) && line >= 1 && line < 2 ** 31) return line;
    throw new InputError(`${name} must hold line numbers from 1, not ${show(line)}`);
  });
}

function rowOf(fields: Fields, labelled: boolean): Row {
  return {
    id: optionalText(fields, 'id'),
    project: optionalText(fields, 'project'),
    instance: textOf('instance', requireField(fields, 'instance')),
    contextBefore: contextOf(fields, 'context_before'),
    contextAfter: contextOf(fields, 'context_after'),
    isBuggy: labelled ? labelOf(requireField(fields, 'is_buggy')) : undefined,
  };
}

function fileOf(fields: Fields, labelled: boolean): SourceFile {
  const optionalList = (name: string): unknown[] =>
    !labelled || isAbsent(fields[name]) ? [] : listOf(name, fields[name]);
  return {
    id: optionalText(fields, 'id'),
    project: optionalText(fields, 'project'),
    path: optionalText(fields, 'path'),
    commit: optionalText(fields, 'commit'),
    time: optionalText(fields, 'time'),
    source: textOf('source', requireField(fields, 'source')),
    buggyLines: labelled ? lineNumbersOf('buggy_lines', requireField(fields, 'buggy_lines')) : [],
    fixedLines: optionalList('fixed_lines').map((line) =>
      isAbsent(line) ? '' : textOf('fixed_lines', line),
    ),
    scoredLines: optionalList('scored_lines').map((group) => ({
      lines: lineNumbersOf('scored_lines', group),
    })),
  };
}

export function fieldsOf(value: unknown): Fields {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Fields;
  throw new InputError(`a record must be an object with named fields, not ${show(value)}`);
}

/** Tells rows from files by their fields. Labels are not read, and so need not be there, unless `labelled`. */
export function recordOf(fields: Fields, labelled: boolean): Omit<DataRecord, 'origin'> {
  const has = (...names: string[]): boolean => names.some((name) => !isAbsent(fields[name]));
  // A row may well have a column "source" that says where it came from.
  if (has('instance', 'context_before', 'context_after', 'is_buggy') && !has('buggy_lines')) {
    return { row: rowOf(fields, labelled) };
  }
  if (has('source', 'buggy_lines')) return { file: fileOf(fields, labelled) };
  const found = Object.keys(fields).join(', ').slice(0, 200);
  throw new InputError(`a row needs the column instance, and a file the column source (found: ${found})`);
}
