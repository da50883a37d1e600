import { InputError } from '@faultline/errors';
import { decodeSource, detectUnicode } from '@faultline/java';
import type { FailedTest, LocatedFunction, LocatedLine, LocateReport } from '@faultline/reports';
import { recentChanges } from '../changes/recent-changes';
import type { LocateContext } from '../request';
import { type Clue, cluesOf, type PlacedFrame, placedFrames } from './clues';
import { parseTraces, type Trace } from './frames';
import { ProjectSources } from './project-sources';

export interface TraceRequest {
  /** A stack trace or a log: its text, or its bytes in any encoding. */
  trace: string | Uint8Array;
  /** What errors call it. */
  name?: string;
  since?: string;
}

/** Beside a test's failure, a trace of no test is mostly what some passing test has logged. */
const LOGGED = 0.2;
const MAX_REASONS = 3;
const LINES_OF_FUNCTION = 3;

type Suspect = Clue & { traces: number; score: number };

async function textOf({ trace, name }: TraceRequest): Promise<string> {
  if (typeof trace === 'string') return trace;
  const isWide = (detectUnicode(trace) ?? 'utf-8') !== 'utf-8';
  // Tests print anything into a log.
  const bytes = !isWide && trace.includes(0) ? trace.filter((byte) => byte !== 0) : trace;
  return decodeSource(Buffer.from(bytes)).catch((cause: unknown) => {
    throw new InputError(`${name}: it is not text`, { cause });
  });
}

function failureOf({ test, thrown, lines }: Trace, frames: PlacedFrame[]): FailedTest {
  const inTests = frames.filter(({ file }) => file.isTest);
  const outermost = inTests.findLast((each) => each.thrown === thrown[0]) ?? inTests.at(-1);
  const named = test ?? outermost?.frame;
  let id = '';
  if (named) {
    const packageName = named.className.includes('.') ? '' : outermost?.file.packageName;
    // Gradle names a test by its display name.
    const { line } = outermost?.frame ?? {};
    const around = line === undefined ? undefined : outermost?.file.memberAt(line).name;
    const method = /^[\p{L}\p{N}_]+$/u.test(named.method) ? named.method : (around ?? named.method);
    id = `${packageName ? `${packageName}.` : ''}${named.className}#${method}`;
  }
  return { test: id, name: test?.name ?? '', message: thrown[0].message, trace: lines.join('\n') };
}

/** Best first. Test code is made to weigh less than all other. */
async function ranked(suspects: Suspect[], context: LocateContext): Promise<Suspect[]> {
  const results = await context.analyse([...new Set(suspects.map(({ file }) => file.path))]);
  for (const suspect of suspects) {
    const result = results.get(suspect.file.path);
    const scored =
      result && 'analysis' in result ? result.analysis.functions.flatMap(({ lines }) => lines) : [];
    suspect.score = scored.find(({ line }) => line === suspect.line)?.score ?? 0;
  }
  const inTests = suspects.filter(({ file }) => file.isTest);
  const least = suspects.reduce(
    (min, { file, weight }) => (file.isTest ? min : Math.min(min, weight)),
    Infinity,
  );
  const most = inTests.reduce((max, { weight }) => Math.max(max, weight), 0);
  for (const suspect of inTests) suspect.weight *= Math.min(1, least / most / 2);
  return suspects.sort((a, b) => b.weight - a.weight || b.score - a.score || a.line - b.line);
}

const shareOf = (part: number, whole: number): number => Number((part / whole).toPrecision(4));

function rankingOf(suspects: Suspect[], traces: number): Pick<LocateReport, 'findings' | 'functions'> {
  const total = suspects.reduce((sum, { weight }) => sum + weight, 0);
  const functions = new Map<string, LocatedFunction>();
  const findings = suspects.map(({ file, line, weight, reasons: all, traces: own }): LocatedLine => {
    const { path } = file;
    const member = file.memberAt(line);
    const reasons = [...new Set(all)].slice(0, MAX_REASONS);
    if (traces > 1) reasons.push(`${own} of the ${traces} traces ${own === 1 ? 'leads' : 'lead'} to it`);
    const suspicion = shareOf(weight, total);
    const finding = {
      path,
      line,
      function: member.name,
      text: file.lines[line - 1].trim(),
      suspicion,
      reasons,
    };
    const key = `${member.line} ${path}`;
    const fn = functions.get(key) ?? {
      ...{ path, function: member.name, line: member.line, end_line: member.endLine, suspicion },
      reasons: reasons.map((reason) => `line ${line}: ${reason}`),
      lines: [],
    };
    functions.set(key, fn);
    if (fn.lines.length < LINES_OF_FUNCTION) fn.lines.push(finding);
    return finding;
  });
  // A function counts as much as its best line, so that length alone lifts none.
  const ofFunctions = [...functions.values()].reduce((sum, { suspicion }) => sum + suspicion, 0);
  for (const fn of functions.values()) fn.suspicion = shareOf(fn.suspicion, ofFunctions);
  return { findings, functions: [...functions.values()] };
}

/** Ranks the lines of the project in the current folder by a trace alone. Nothing is built or run. */
export async function locateTrace(request: TraceRequest, context: LocateContext): Promise<LocateReport> {
  const { name = 'the trace', since } = request;
  const traces = parseTraces(await textOf({ ...request, name }));
  if (traces.length === 0)
    throw new InputError(
      `${name}: found no Java stack trace, with frames like "at shop.Cart.total(Cart.java:12)"`,
    );
  const changes = await recentChanges('.', since);
  const warnings = new Set(changes.warnings);
  const sources = await ProjectSources.find(warnings);
  const hasTests = traces.some(({ test }) => test);
  const suspects = new Map<string, Suspect>();
  const failed: FailedTest[] = [];
  let used = 0;
  for (const [done, trace] of traces.toSorted((a, b) => Number(!a.test) - Number(!b.test)).entries()) {
    context.signal?.throwIfAborted();
    context.onProgress?.({ stage: 'ranking', done, total: traces.length });
    const frames = await placedFrames(trace, sources);
    const clues = await cluesOf(frames, sources, changes, warnings);
    if (trace.test || (!hasTests && frames.length > 0)) failed.push(failureOf(trace, frames));
    if (clues.length > 0) used++;
    for (const clue of clues) {
      const key = `${clue.line} ${clue.file.path}`;
      const suspect = suspects.get(key) ?? { ...clue, weight: 0, reasons: [], traces: 0, score: 0 };
      suspects.set(key, suspect);
      suspect.weight += clue.weight * (hasTests && !trace.test ? LOGGED : 1);
      suspect.reasons.push(...clue.reasons);
      suspect.traces++;
    }
  }
  if (used === 0) {
    const [first] = traces[0].thrown.flatMap(({ frames }) => frames);
    const why =
      [...warnings].at(-1) ?? `the first is in ${first.className}; run this in the project's folder`;
    throw new InputError(`${name}: no frame fits a Java file under ${process.cwd()}: ${why}`);
  }
  if (used < traces.length)
    warnings.add(
      `left out ${traces.length - used} of ${traces.length} traces, where no frame fits the project`,
    );
  const inOrder = await ranked([...suspects.values()], context);
  const { findings, functions } = rankingOf(inOrder, used);
  return {
    ...{ findings, functions, failed, flaky: [], warnings: [...warnings] },
    summary: {
      evidence: 'trace',
      failing: used,
      passing: 0,
      lines: findings.length,
      functions: functions.length,
    },
    sources: new Map(inOrder.map(({ file }) => [file.path, file.lines])),
  };
}
