import type { DataConfig } from '@faultline/config';
import { InputError } from '@faultline/errors';
import type { CodeFunction, CodeUnit, JavaParser } from '@faultline/java';
import { type DataRecord, SegmentOrigin, type SourceFile } from '@faultline/proto';
import type { Random } from '@faultline/random';
import { applyFixes, labelsOf, parseRecord, scoredLinesOf } from '@faultline/records';
import type { Encoder, SourceSegment } from './encoder';
import type { TrainingInstance, TrainingSegment } from './instance-wire';

/** Versions of a file with one bug each, on lines of these functions that are allowed. */
export type PlantBugs = (
  unit: CodeUnit,
  functions: CodeFunction[],
  plan: { count: number; random: Random; isAllowed: (line: number) => boolean },
) => Iterable<{ line: number; source: string }>;

interface InstanceBuilding {
  parser: JavaParser;
  encoder: Encoder;
  config: DataConfig;
  split: 'train' | 'valid';
  random: Random;
  plantBugs: PlantBugs;
}

/** The file is encoded again for each. */
const MAX_FIXED_METHODS = 500;

type LabelOf = (line: number) => number;

function labelled(
  segments: Iterable<SourceSegment>,
  labelOf: LabelOf,
  origin: SegmentOrigin,
): TrainingSegment[] {
  return Array.from(segments, (segment) => ({
    ...segment,
    origin,
    labels: segment.lineNumbers.map((line) => (line === 0 ? -1 : labelOf(line))),
  }));
}

/** A function that can be parsed alone after an edit: not a lambda in a field, nor a snippet. */
const isMethod = ({ name }: CodeFunction): boolean => !name.startsWith('<');
const holds = ({ lines }: CodeFunction, line: number): boolean =>
  lines.some(({ number, scored }) => scored && number === line);

/** The segments around `lines`, once function `fn` has been edited to give `source`. */
function encodeEdit(
  unit: CodeUnit,
  fn: CodeFunction,
  source: string,
  lines: Set<number>,
  { parser, encoder }: InstanceBuilding,
): Iterable<SourceSegment> {
  const edited = parser.parseEdit(unit, fn, source, encoder.needsRoles);
  return edited ? encoder.prepare(edited.unit)(edited.fn, (line) => lines.has(line)) : [];
}

function fixedSegments(
  origin: string,
  file: SourceFile,
  unit: CodeUnit,
  labelOf: LabelOf,
  building: InstanceBuilding,
): TrainingSegment[] {
  const fixable = new Set(applyFixes(file, (line) => labelOf(line) === 1).fixes.map(([line]) => line));
  const fixedIn = ({ lines }: CodeFunction): number[] =>
    lines.filter(({ scored, number }) => scored && fixable.has(number)).map(({ number }) => number);
  const methods = unit.functions.filter((fn) => isMethod(fn) && fixedIn(fn).length > 0);
  if (methods.length > MAX_FIXED_METHODS) {
    throw new InputError(
      `${origin}: fixed_lines changes ${methods.length} methods, and the setting fixedLines takes at most ${MAX_FIXED_METHODS} a file`,
    );
  }
  return methods.flatMap((fn) => {
    const lines = new Set(fixedIn(fn));
    const { source } = applyFixes(file, (line) => lines.has(line));
    return labelled(
      encodeEdit(unit, fn, source, lines, building),
      (line) => (lines.has(line) ? 0 : -1),
      SegmentOrigin.SEGMENT_ORIGIN_FIXED,
    );
  });
}

function injectedSegments(unit: CodeUnit, labelOf: LabelOf, building: InstanceBuilding): TrainingSegment[] {
  const { config, random, plantBugs } = building;
  const methods = unit.functions.filter(isMethod);
  const plan = { count: config.injectedBugs, random, isAllowed: (line: number) => labelOf(line) === 0 };
  return [...plantBugs(unit, methods, plan)].flatMap((bug) => {
    const fn = methods.find((each) => holds(each, bug.line));
    // The real bug is neither a planted one nor clean.
    const plantedLabelOf: LabelOf = (line) => (line === bug.line ? 1 : labelOf(line) === 0 ? 0 : -1);
    return fn
      ? labelled(
          encodeEdit(unit, fn, bug.source, new Set([bug.line]), building),
          plantedLabelOf,
          SegmentOrigin.SEGMENT_ORIGIN_INJECTED,
        )
      : [];
  });
}

/** A segment that has not been encoded yet. */
interface Planned {
  fn: CodeFunction;
  lines: number[];
}

function encodePlanned(planned: Planned[], encode: ReturnType<Encoder['prepare']>): SourceSegment[] {
  const wanted = new Map(planned.map(({ fn }) => [fn, new Set<number>()]));
  for (const { fn, lines } of planned) wanted.get(fn)?.add(lines[0]);
  return [...wanted].flatMap(([fn, lines]) => [...encode(fn, (line) => lines.has(line))]);
}

/** What the trainer learns from one labelled record. Of a file's clean code it keeps, and encodes, a sample. */
export function buildInstances(
  record: DataRecord,
  building: InstanceBuilding,
  unit = parseRecord(
    building.parser,
    record,
    building.encoder.needsRoles || building.config.injectedBugs > 0,
  ),
): TrainingInstance[] {
  const { encoder, config, split, random } = building;
  const { file, row } = record;
  const labelOf = file
    ? labelsOf(file, config.missingCode && split === 'train')
    : (): number => row?.isBuggy ?? -1;
  const lines = scoredLinesOf(unit).flat();
  const [clean, buggy] = [0, 1].map((label) => lines.filter((line) => labelOf(line) === label));
  const wanted = new Set([
    ...buggy,
    ...(encoder.scoresWholeFunctions ? clean : random.sample(clean, config.cleanPerFile)),
  ]);
  const given = unit.functions
    .flatMap((fn) => encoder.linesBySegment(fn).map((lines): Planned => ({ fn, lines })))
    .filter(({ lines }) => lines.some((line) => wanted.has(line)));
  if (given.length === 0) return [];
  const encode = encoder.prepare(unit);
  const segmentsOf = (planned: Planned[]): TrainingSegment[] =>
    labelled(encodePlanned(planned, encode), labelOf, SegmentOrigin.SEGMENT_ORIGIN_UNSPECIFIED);
  if (!encoder.scoresWholeFunctions) {
    // Batches are bucketed by size in bytes, which must not depend on the label, or each would hold one class.
    return segmentsOf(given).map((segment) => ({ segments: [segment], labelledLines: 1, cleanSegments: 1 }));
  }

  const isClean = ({ lines }: Planned): boolean => !lines.some((line) => labelOf(line) === 1);
  const cleanSegments = given.filter(isClean);
  const segments = [
    ...segmentsOf(given.filter((segment) => !isClean(segment))),
    ...segmentsOf(split === 'train' ? random.sample(cleanSegments, config.cleanPerFile) : cleanSegments),
    ...(file && config.fixedLines ? fixedSegments(record.origin, file, unit, labelOf, building) : []),
    ...(file && config.injectedBugs > 0 ? injectedSegments(unit, labelOf, building) : []),
  ];
  return [{ segments, labelledLines: wanted.size, cleanSegments: cleanSegments.length }];
}
