/** What a format's reader yields: a value that should be an object of fields, or why there is none. */
export interface RawRecord {
  /** Such as "line 7". */
  place: string;
  value: unknown;
  problem?: string;
}
