import { InputError } from '@faultline/errors';
import type { DataRecord } from '@faultline/proto';
import { checkLabelled } from '../labels';
import { readBytes } from './bytes';
import { fieldsOf, recordOf } from './fields';
import { readJsonLines } from './json-lines';
import type { RawRecord } from './raw-record';
import { decodeText } from './text';

export interface ReadOptions {
  /** Whether records must carry labels. */
  labelled: boolean;
}

export interface ReadRecord {
  record: DataRecord;
  /** The record's own id, of the type that it had, or else its position in the file, from 1. */
  id: string | number;
}

function convert(
  { value, problem }: RawRecord,
  origin: string,
  position: number,
  labelled: boolean,
): ReadRecord {
  let read: ReadRecord;
  try {
    if (problem) throw new InputError(problem);
    const fields = fieldsOf(value);
    const record = { ...recordOf(fields, labelled), origin };
    const ownId = typeof fields.id === 'number' ? fields.id : (record.row ?? record.file)?.id;
    read = { record, id: ownId === undefined || ownId === '' ? position : ownId };
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${origin}: ${cause.message}`, { cause }) : cause;
  }
  if (labelled) checkLabelled(read.record);
  return read;
}

/** Streams the rows or files of a data file. Every error names the file, the place and the cause. */
export async function* readRecords(path: string, options: ReadOptions): AsyncGenerator<ReadRecord> {
  let position = 0;
  for await (const raw of readJsonLines(decodeText(readBytes(path)), path)) {
    yield convert(raw, `${path}, ${raw.place}`, ++position, options.labelled);
  }
}
