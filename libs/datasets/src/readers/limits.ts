/** Half of a gRPC message, so that any record that is read can also be sent. */
export const MAX_RECORD_BYTES = 8 * 1024 * 1024;
export const RECORD_TOO_LARGE = `the record is larger than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB`;
