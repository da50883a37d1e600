import { type CodeFunction, type CodeUnit, endOf } from '@faultline/java';
import type { Random } from '@faultline/random';
import { type BugKind, type Edit, MUTATIONS } from './mutations';
import { Alternatives } from './alternatives';

interface BugSite extends Edit {
  kind: BugKind;
}

interface PlantedBug {
  kind: BugKind;
  line: number;
  /** The line before and after the change, and the whole file after it. */
  originalLine: string;
  buggyLine: string;
  source: string;
}

/** Every bug that could be planted in a function. The unit must have been parsed with roles. */
export function findBugSites(unit: CodeUnit, fn: CodeFunction): BugSite[] {
  const alternatives = new Alternatives(unit, fn);
  const sites: BugSite[] = [];
  for (const line of fn.lines.filter(({ scored }) => scored)) {
    for (let index = line.from; index < line.to; index++) {
      const at = (offset: number): string =>
        index + offset >= line.from && index + offset < line.to ? unit.tokens[index + offset].text : '';
      for (const kind of Object.keys(MUTATIONS) as BugKind[]) {
        for (const edit of MUTATIONS[kind]({ unit, line, index, alternatives, at }))
          sites.push({ ...edit, kind });
      }
    }
  }
  return sites;
}

function plant({ text, tokens }: CodeUnit, { kind, first, last, text: replacement }: BugSite): PlantedBug {
  const [start, end] = [tokens[first].start, endOf(tokens[last])];
  const lineStart = text.lastIndexOf('\n', start) + 1;
  const lineEnd = text.includes('\n', end) ? text.indexOf('\n', end) : text.length;
  const before = text.slice(lineStart, start);
  const dropsOperand = replacement === '' && last > first;
  const buggyLine = (dropsOperand ? before.trimEnd() : before) + replacement + text.slice(end, lineEnd);
  return {
    kind,
    line: tokens[first].line,
    originalLine: text.slice(lineStart, lineEnd),
    buggyLine,
    source: text.slice(0, lineStart) + buggyLine + text.slice(lineEnd),
  };
}

/** Up to `count` different versions of the file, each with one bug. Each kind of bug is equally likely. */
export function* injectBugs(
  unit: CodeUnit,
  sites: BugSite[],
  count: number,
  random: Random,
): Generator<PlantedBug> {
  const shuffled = random.shuffle([...sites]);
  let byKind = Object.keys(MUTATIONS).map((kind) => shuffled.filter((site) => site.kind === kind));
  for (let planted = 0; planted < count; planted++) {
    byKind = byKind.filter((left) => left.length > 0);
    if (byKind.length === 0) return;
    yield plant(unit, random.pick(byKind).splice(-1)[0]);
  }
}

export function plantBugs(
  unit: CodeUnit,
  functions: CodeFunction[],
  { count, random, isAllowed }: { count: number; random: Random; isAllowed: (line: number) => boolean },
): Generator<PlantedBug> {
  const sites = functions.flatMap((fn) => findBugSites(unit, fn));
  return injectBugs(
    unit,
    sites.filter(({ first }) => isAllowed(unit.tokens[first].line)),
    count,
    random,
  );
}
