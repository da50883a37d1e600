import { getHeapStatistics } from 'node:v8';
import { BYTES_BEFORE_RATIO_COUNTS, MAX_COMPRESSION_RATIO } from '../limits';

/** Roughly the bytes that V8 needs for each. A step is charged as a slot, so that time is bounded too. */
export const COST = { slot: 8, entry: 32, object: 64, buffer: 112, dictionary: 192 };

const MEMORY_FOR_ANY_FILE = 192 * 2 ** 20;
/** A list of tiny dictionaries, the densest thing that Python writes, takes about 30. */
const MEMORY_PER_BYTE = 40;
const ORDINARY_COMPRESSION_RATIO = 30;
const SHARE_OF_HEAP = 0.7;

/** A pickle can refer to one value many times, so its size alone does not bound the work of reading it. */
export class Budget {
  private constructor(
    private left: number,
    private readonly problem: string,
  ) {}

  /** For all that is built while reading. `storedBytes` is the size before decompression. */
  static ofMemory(bytes: number, storedBytes: number): Budget {
    const size = Math.min(bytes, ORDINARY_COMPRESSION_RATIO * storedBytes);
    const limit = Math.min(
      MEMORY_FOR_ANY_FILE + MEMORY_PER_BYTE * size,
      SHARE_OF_HEAP * getHeapStatistics().heap_size_limit,
    );
    return new Budget(limit, `it takes more steps and memory than its limit of ${mebibytes(limit)} allows`);
  }

  /** For the records, with every shared value written out. They may expand as far as a compressed file may. */
  static ofRecords(bytes: number, storedBytes: number): Budget {
    const limit = Math.max(
      BYTES_BEFORE_RATIO_COUNTS,
      MAX_COMPRESSION_RATIO * storedBytes,
      ORDINARY_COMPRESSION_RATIO * Math.min(bytes, ORDINARY_COMPRESSION_RATIO * storedBytes),
    );
    return new Budget(limit, `its repeated values expand past its limit of ${mebibytes(limit)}`);
  }

  /** Call it before the work. */
  spend(cost: number): void {
    if (!(cost >= 0 && (this.left -= cost) >= 0)) throw new Error(this.problem);
  }
}

function mebibytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MiB`;
}
