import { InputError } from '@faultline/errors';
import { readBytes } from './bytes';
import { fieldsOf } from './fields';
import { readJsonLines } from './json';
import type { RawRecord } from './raw-record';
import { decodeText, type TextOptions } from './text';

/** A place to complete. */
export interface GapRecord {
  /** The record's own, or else its position in the file, from 1. */
  id: string | number;
  prefix: string;
  suffix: string;
}

function gapOf({ value, problem }: RawRecord, position: number): GapRecord {
  if (problem) throw new InputError(problem);
  const fields = fieldsOf(value);
  const [id, prefix, suffix] = [fields.id ?? position, fields.prefix, fields.suffix ?? ''];
  if (typeof id !== 'string' && typeof id !== 'number') throw new InputError('id must be text or a number');
  if (prefix === undefined)
    throw new InputError(
      `the field prefix is missing (found: ${Object.keys(fields).join(', ').slice(0, 200)})`,
    );
  if (typeof prefix !== 'string') throw new InputError('prefix must be text');
  if (typeof suffix !== 'string') throw new InputError('suffix must be text');
  return { id, prefix, suffix };
}

/** Streams JSON Lines of `{"id", "prefix", "suffix"}`. Every error names the file, the line and the cause. */
export async function* readGaps(path: string, options: TextOptions = {}): AsyncGenerator<GapRecord> {
  let position = 0;
  for await (const raw of readJsonLines(decodeText(readBytes(path), path, options), path)) {
    let gap: GapRecord;
    try {
      gap = gapOf(raw, ++position);
    } catch (cause) {
      throw cause instanceof InputError
        ? new InputError(`${path}, ${raw.place}: ${cause.message}`, { cause })
        : cause;
    }
    yield gap;
  }
}
