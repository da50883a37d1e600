import { abstractToken, JavaParser } from '@faultline/java';
import { mean, quantile } from '@faultline/metrics';
import type { DataRecord } from '@faultline/proto';
import { countLabels, tokensOf } from '@faultline/records';
import { outlierFence, overlapOf, withoutDuplicates } from './cleaning';
import { digestOf, groupByCode, type Identity, identityOf } from './identity';

export interface Statistics {
  records: number;
  labelled_lines: number;
  buggy_lines: number;
  buggy_rate: number;
  /** In tokens a record. */
  lengths: {
    min: number;
    median: number;
    mean: number;
    p95: number;
    max: number;
    histogram: { from: number; to: number; records: number }[];
    outlier_above: number;
    outliers: number;
  };
  duplicates: number;
  /** Pieces of code that appear with different labels. */
  conflicts: number;
  /** Rows only: lines that are both buggy and clean, whatever their contexts. */
  instances_labelled_both_ways: number;
  vocabulary_size: number;
}

export interface DataStatistics extends Statistics {
  files: (Statistics & { file: string; unknown_token_rate?: number })[];
  /** How many records of `file` are also in `other`. */
  overlap: { file: string; other: string; records: number }[];
}

class Tally {
  readonly identities: Identity[] = [];
  readonly tokenCounts = new Map<string, number>();
  private readonly lengths: number[] = [];
  /** Bit 0: seen clean. Bit 1: seen buggy. */
  private readonly instanceLabels = new Map<string, number>();
  private labelled = 0;
  private buggy = 0;

  add(
    { row }: DataRecord,
    identity: Identity,
    tokens: string[],
    { labelledLines, buggyLines }: ReturnType<typeof countLabels>,
  ): void {
    this.identities.push(identity);
    this.lengths.push(tokens.length);
    this.labelled += labelledLines;
    this.buggy += buggyLines;
    // A copy, because a slice would keep its whole record in memory.
    for (const token of tokens)
      this.tokenCounts.set(
        this.tokenCounts.has(token) ? token : Buffer.from(token).toString(),
        (this.tokenCounts.get(token) ?? 0) + 1,
      );
    if (!row) return;
    const key = digestOf(row.instance);
    this.instanceLabels.set(key, (this.instanceLabels.get(key) ?? 0) | (1 << buggyLines));
  }

  unknownRate(known: Tally): number {
    let [all, unknown] = [0, 0];
    for (const [token, count] of this.tokenCounts) {
      all += count;
      if (!known.tokenCounts.has(token)) unknown += count;
    }
    return all > 0 ? unknown / all : 0;
  }

  summarise(): Statistics {
    const { identities } = this;
    return {
      records: identities.length,
      labelled_lines: this.labelled,
      buggy_lines: this.buggy,
      buggy_rate: this.labelled > 0 ? this.buggy / this.labelled : 0,
      lengths: summariseLengths(this.lengths),
      duplicates: identities.length - withoutDuplicates(identities, [...identities.keys()]).length,
      conflicts: groupByCode(identities).filter((group) =>
        group.some((index) => identities[index].label !== identities[group[0]].label),
      ).length,
      instances_labelled_both_ways: [...this.instanceLabels.values()].filter((seen) => seen === 3).length,
      vocabulary_size: this.tokenCounts.size,
    };
  }
}

function summariseLengths(lengths: number[]): Statistics['lengths'] {
  const sorted = Float64Array.from(lengths.length > 0 ? lengths : [0]).sort();
  const [min, median, p95, max] = [0, 0.5, 0.95, 1].map((share) => quantile(sorted, share));
  const bitsOf = (length: number): number => 32 - Math.clz32(length);
  const histogram = Array.from({ length: bitsOf(max) - bitsOf(min) + 1 }, (_, index) => {
    const bits = bitsOf(min) + index;
    return {
      from: Math.floor(2 ** (bits - 1)),
      to: 2 ** bits - 1,
      records: lengths.filter((length) => bitsOf(length) === bits).length,
    };
  });
  const fence = outlierFence([...sorted]);
  return {
    min,
    median,
    mean: mean(sorted),
    p95,
    max,
    histogram,
    outlier_above: fence,
    outliers: lengths.filter((length) => length > fence).length,
  };
}

/** The figures of all files together, and of each. Tokens count as unknown if the first file lacks them. */
export async function statisticsOf(
  paths: string[],
  read: (path: string) => AsyncIterable<{ record: DataRecord }>,
): Promise<DataStatistics> {
  const parser = await JavaParser.load();
  const tallies = paths.map(() => new Tally());
  const total = paths.length > 1 ? new Tally() : tallies[0];
  for (const [index, path] of paths.entries()) {
    for await (const { record } of read(path)) {
      const facts = [
        identityOf(record),
        tokensOf(record).map(abstractToken),
        countLabels(record, parser),
      ] as const;
      for (const tally of new Set([tallies[index], total])) tally.add(record, ...facts);
    }
  }
  return {
    ...total.summarise(),
    files: tallies.map((tally, index) => ({
      file: paths[index],
      ...tally.summarise(),
      unknown_token_rate: index > 0 ? tally.unknownRate(tallies[0]) : undefined,
    })),
    overlap: tallies.flatMap(({ identities }, index) =>
      tallies.slice(0, index).map((other, earlier) => ({
        file: paths[index],
        other: paths[earlier],
        records: overlapOf(identities, other.identities),
      })),
    ),
  };
}
