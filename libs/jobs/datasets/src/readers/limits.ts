/** Half of a gRPC message, so that any record that is read can also be sent. */
export const MAX_RECORD_BYTES = 8 * 2 ** 20;
export const RECORD_TOO_LARGE = `the record is larger than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB`;

/** For what cannot be streamed: a pickle, a Parquet row group, a JSON table. */
export const MAX_IN_MEMORY_BYTES = 2 ** 30;
export const MAX_JSON_TABLE_BYTES = 256 * 2 ** 20;

export const MAX_NESTING = 64;

/** Source code compresses up to about 30 times. Small files may do as they like. */
export const MAX_COMPRESSION_RATIO = 500;
export const BYTES_BEFORE_RATIO_COUNTS = 128 * 2 ** 20;
