import { appendFileSync, writeFileSync } from 'node:fs';
import { type BadRecord, jsonLineOf, type ReadRecord, readRecords } from '@faultline/datasets';
import { describeFileError, InputError } from '@faultline/errors';
import { count } from '@faultline/reports';
import { DEFAULT_REJECTS } from './outputs/file-use';
import { warn } from './terminal/output';

export interface ReaderOptions {
  skipBad?: boolean;
  rejects?: string;
  encoding?: string;
}

/** How every command reads data files. With --skip-bad, one rejects file holds all that the command passed over. */
export class DataReader {
  skipped = 0;
  private readonly rejectsPath: string;

  constructor(private readonly options: ReaderOptions) {
    this.rejectsPath = options.rejects ?? DEFAULT_REJECTS;
  }

  async *read(path: string, labelled = true): AsyncGenerator<ReadRecord> {
    const { skipBad, encoding } = this.options;
    const before = this.skipped;
    yield* readRecords(path, {
      labelled,
      encoding,
      warn,
      onBad: skipBad ? (bad) => this.reject(bad) : undefined,
    });
    if (this.skipped > before)
      warn(`${path}: skipped ${count(this.skipped - before, 'bad record')}, listed in ${this.rejectsPath}`);
  }

  /** For a command's JSON. */
  summary(): object {
    return this.options.skipBad
      ? { skipped_records: this.skipped, rejects: this.skipped > 0 ? this.rejectsPath : null }
      : {};
  }

  private reject(bad: BadRecord): void {
    let line: string;
    try {
      line = jsonLineOf(bad);
    } catch {
      line = jsonLineOf({ ...bad, record: '(nested too deeply to write)' });
    }
    try {
      (this.skipped++ === 0 ? writeFileSync : appendFileSync)(this.rejectsPath, line);
    } catch (cause) {
      throw new InputError(`cannot write ${this.rejectsPath}: ${describeFileError(cause)}; give --rejects`, {
        cause,
      });
    }
  }
}
