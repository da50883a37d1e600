import { InputError, messageOf } from '@faultline/errors';
import { type AsyncBuffer, asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { MAX_IN_MEMORY_BYTES } from './limits';
import { conversionHint, type RawRecord } from './raw-record';

/** One row group at a time. `content` is for a file that cannot be read in place, being compressed or piped. */
export async function* readParquet(path: string, content?: Buffer): AsyncGenerator<RawRecord, void> {
  try {
    const file: AsyncBuffer = content ? new Uint8Array(content).buffer : await asyncBufferFromFile(path);
    const metadata = await parquetMetadataAsync(file);
    if (metadata.row_groups.some(({ total_byte_size }) => total_byte_size > MAX_IN_MEMORY_BYTES)) {
      throw new Error(`a row group is larger than the limit of ${MAX_IN_MEMORY_BYTES / 2 ** 30} GiB`);
    }
    let rowStart = 0;
    for (const { num_rows } of metadata.row_groups) {
      const rows = await parquetReadObjects({
        file,
        metadata,
        compressors,
        rowStart,
        rowEnd: rowStart + Number(num_rows),
      });
      for (const value of rows) yield { place: `row ${++rowStart}`, value };
    }
  } catch (cause) {
    throw new InputError(
      `${path}: cannot be read as Parquet: ${messageOf(cause)}. ${conversionHint(path, 'read_parquet')}`,
      { cause },
    );
  }
}
