import { InputError, messageOf } from '@faultline/errors';
import {
  type AsyncBuffer,
  asyncBufferFromFile,
  type FileMetaData,
  parquetMetadataAsync,
  parquetReadObjects,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { withIndexLabel } from './index-label';
import { MAX_IN_MEMORY_BYTES } from './limits';
import { conversionHint, type RawRecord } from './raw-record';

interface RangeIndex {
  name: string;
  start: number;
  step: number;
}

/** pandas stores an index of evenly spaced numbers as a note, not as a column. */
function namedRangeOf({ key_value_metadata: notes }: FileMetaData): RangeIndex | undefined {
  const note = notes?.find(({ key }) => key === 'pandas')?.value ?? '{}';
  const { index_columns: levels } = JSON.parse(note) as { index_columns?: (string | RangeIndex)[] };
  return levels?.find((level): level is RangeIndex => typeof level === 'object' && Boolean(level.name));
}

/** One row group at a time. `content` is for a file that cannot be read in place, being compressed or piped. */
export async function* readParquet(path: string, content?: Buffer): AsyncGenerator<RawRecord, void> {
  try {
    const file: AsyncBuffer = content ? new Uint8Array(content).buffer : await asyncBufferFromFile(path);
    const metadata = await parquetMetadataAsync(file);
    if (metadata.row_groups.some(({ total_byte_size }) => total_byte_size > MAX_IN_MEMORY_BYTES)) {
      throw new Error(`a row group is larger than the limit of ${MAX_IN_MEMORY_BYTES / 2 ** 30} GiB`);
    }
    const range = namedRangeOf(metadata);
    let rowStart = 0;
    for (const { num_rows } of metadata.row_groups) {
      const rows = await parquetReadObjects({
        file,
        metadata,
        compressors,
        rowStart,
        rowEnd: rowStart + Number(num_rows),
      });
      for (const row of rows) {
        // A missing list comes as undefined, which would mean that there is no such column.
        const cells = Object.entries<unknown>(row).map(([name, cell]) => [name, cell ?? null] as const);
        if (range) cells.unshift([range.name, range.start + rowStart * range.step]);
        const label: unknown = '__index_level_1__' in row ? undefined : row.__index_level_0__;
        yield { place: `row ${++rowStart}`, value: withIndexLabel(Object.fromEntries(cells), label) };
      }
    }
  } catch (cause) {
    throw new InputError(
      `${path}: cannot be read as Parquet: ${messageOf(cause)}. ${conversionHint(path, 'read_parquet')}`,
      { cause },
    );
  }
}
