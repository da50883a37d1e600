import { join } from 'node:path';
import { Spool } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { JavaParser, type Token } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';
import { labelsOf, ownLinesOf, SPLIT_NAMES, type SplitName, tokensOf } from '@faultline/records';
import { digestOf } from '../quality/identity';
import type { ReadRecord } from '../readers/read-records';
import { jsonLineOf, toJson, writeLines } from '../write-records';
import { assignSides, type Member, type SplitPlan } from './assign';

interface LabelledFunction {
  code: string;
  lines: number[];
  isBuggy: boolean;
}

export interface SplitSummary {
  splits: Record<SplitName, { path: string; records: number }>;
  /** Records whose buggy function is also on a later side. */
  dropped: { path: string; records: number };
  /** Clean functions that are also on a later side, and were taken out of `scored_lines`. */
  unlabelled_functions: number;
}

const codeOf = (tokens: Token[]): string => digestOf(tokens.map(({ text }) => text).join(''));

function functionsOf(record: DataRecord, parser: JavaParser): LabelledFunction[] {
  if (!record.file) return [{ code: codeOf(tokensOf(record)), lines: [], isBuggy: true }];
  const unit = parser.parseFile(record.file.source);
  const labelOf = labelsOf(record.file);
  return ownLinesOf(unit)
    .map((own, index) => {
      const all = unit.functions[index].lines;
      const lines = own.filter((line) => labelOf(line) >= 0);
      const code = codeOf(unit.tokens.slice(all[0].from, all[all.length - 1].to));
      return { code, lines, isBuggy: lines.some((line) => labelOf(line) === 1) };
    })
    .filter(({ lines }) => lines.length > 0);
}

/** ISO 8601, or seconds or milliseconds since 1970. A time without a zone is UTC. */
function parseTime(text: string): number {
  if (/^\d{9,13}(\.\d+)?$/.test(text)) return Number(text) * (Number(text) < 1e11 ? 1000 : 1);
  const [, date, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:[\d:.]+) ?(Z|[+-]\d\d:?\d\d)?)?$/.exec(text) ?? [];
  return date ? Date.parse(`${date}T${clock}${zone}`) : NaN;
}

function memberOf({ record, fields }: ReadRecord, functions: LabelledFunction[], { by }: SplitPlan): Member {
  const project = (record.row ?? record.file)?.project;
  // Rows have no such fields of their own, but may well carry them.
  const [commit, timeText] = (['commit', 'time'] as const).map(
    (name) =>
      record.file?.[name] ??
      (fields[name] instanceof Date
        ? fields[name].toISOString()
        : String((fields[name] as string | number | bigint | null | undefined) ?? '')),
  );
  const time = parseTime(timeText);
  if (by === 'time' && Number.isNaN(time)) {
    const problem = timeText
      ? `time ${JSON.stringify(timeText)} is not like 2024-01-31T12:00:00Z`
      : 'time is missing: split --by project or commit instead';
    throw new InputError(`${record.origin}: ${problem}`);
  }
  if (by === 'project' && !project) throw new InputError(`${record.origin}: project is missing`);
  const ties = [
    ...(commit ? [`commit ${commit}`] : []),
    ...(by === 'project' ? [`project ${project}`] : []),
    ...(by === 'commit' ? functions.filter(({ isBuggy }) => isBuggy).map(({ code }) => code) : []),
  ];
  return { ties, time };
}

/**
 * Divides records so that no commit, and no labelled function, is on two sides. A function that recurs belongs
 * to the later side, which keeps the test split just as the data has it.
 */
export async function splitRecords(
  records: AsyncIterable<ReadRecord>,
  folder: string,
  plan: SplitPlan,
): Promise<SplitSummary> {
  const parser = await JavaParser.load();
  const spool = Spool.create();
  try {
    const [members, functions]: [Member[], LabelledFunction[][]] = [[], []];
    for await (const read of records) {
      functions.push(functionsOf(read.record, parser));
      members.push(memberOf(read, functions[functions.length - 1], plan));
      const proper = Object.entries(toJson(read.record)).filter(
        ([name, value]) => value !== undefined && name !== 'id',
      );
      spool.append(Buffer.from(jsonLineOf({ ...read.fields, ...Object.fromEntries(proper) })));
    }
    const sides = assignSides(members, plan);
    const lastSide = new Map<string, number>();
    functions.forEach((all, index) =>
      all.forEach(({ code }) => lastSide.set(code, Math.max(sides[index], lastSide.get(code) ?? 0))),
    );
    const ownFunctions = functions.map((all, index) =>
      all.filter(({ code }) => lastSide.get(code) === sides[index]),
    );
    const isDropped = (index: number): boolean => {
      const lost = functions[index].filter((fn) => !ownFunctions[index].includes(fn));
      return lost.some(({ isBuggy }) => isBuggy) || (lost.length > 0 && ownFunctions[index].length === 0);
    };

    let unlabelled = 0;
    const write = async (
      name: string,
      isWanted: (index: number) => boolean,
    ): Promise<SplitSummary['dropped']> => {
      const path = join(folder, `${name}.jsonl`);
      async function* lines(): AsyncGenerator<string> {
        for (const index of [...sides.keys()].filter(isWanted)) {
          const line = spool.read(index).toString();
          const lost = isDropped(index) ? 0 : functions[index].length - ownFunctions[index].length;
          unlabelled += lost;
          yield lost > 0
            ? jsonLineOf({
                ...(JSON.parse(line) as object),
                scored_lines: ownFunctions[index].map((fn) => fn.lines),
              })
            : line;
        }
      }
      return { path, records: await writeLines(path, lines()) };
    };
    const splits = {} as SplitSummary['splits'];
    for (const [side, name] of SPLIT_NAMES.entries())
      splits[name] = await write(name, (index) => sides[index] === side && !isDropped(index));
    return { splits, dropped: await write('dropped', isDropped), unlabelled_functions: unlabelled };
  } finally {
    spool.close();
  }
}
