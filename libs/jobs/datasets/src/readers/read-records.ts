import { InputError } from '@faultline/errors';
import type { DataRecord } from '@faultline/proto';
import { labelProblemOf } from '@faultline/records';
import { type Fields, fieldsOf, recordOf } from './fields';
import { readRaw } from './formats';
import { MAX_RECORD_BYTES, RECORD_TOO_LARGE } from './limits';
import type { RawRecord } from './raw-record';
import type { TextOptions } from './text';

export interface BadRecord {
  file: string;
  place: string;
  reason: string;
  record: unknown;
}

interface ReadOptions extends TextOptions {
  /** Whether records must carry labels. */
  labelled: boolean;
  /** Without it, a bad record is an error. */
  onBad?(bad: BadRecord): void;
}

export interface ReadRecord {
  record: DataRecord;
  /** The record's own id, of the type that it had, or else its position in the file, from 1. */
  id: string | number;
  /** All of them, unknown ones too. */
  fields: Fields;
}

function convert(
  { value, problem }: RawRecord,
  origin: string,
  position: number,
  labelled: boolean,
): ReadRecord {
  if (problem) throw new InputError(problem);
  const fields = fieldsOf(value);
  const record = { ...recordOf(fields, labelled), origin };
  const { row, file } = record;
  const texts = file ? [file.source] : [row?.contextBefore, row?.instance, row?.contextAfter];
  if (texts.reduce((size, text) => size + Buffer.byteLength(text ?? ''), 0) > MAX_RECORD_BYTES)
    throw new InputError(RECORD_TOO_LARGE);
  const labelProblem = labelled && labelProblemOf(record);
  if (labelProblem) throw new InputError(labelProblem);
  const ownId = (row ?? file)?.id;
  const isNumber =
    typeof fields.id === 'number' ||
    (typeof fields.id === 'bigint' && Number.isSafeInteger(Number(fields.id)));
  return { record, fields, id: ownId ? (isNumber ? Number(ownId) : ownId) : position };
}

/** Streams the rows or files of a data file in any format. Every error names the file, the place and the cause. */
export async function* readRecords(path: string, options: ReadOptions): AsyncGenerator<ReadRecord> {
  let position = 0;
  for await (const raw of readRaw(path, options)) {
    const origin = `${path}, ${raw.place}`;
    let read: ReadRecord;
    try {
      read = convert(raw, origin, ++position, options.labelled);
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      if (!options.onBad) throw new InputError(`${origin}: ${cause.message}`, { cause });
      options.onBad({ file: path, place: raw.place, reason: cause.message, record: raw.value });
      continue;
    }
    yield read;
  }
}
