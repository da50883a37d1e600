import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { JavaParser, splitLines } from '@faultline/java';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { expect, it } from 'vitest';
import { confirmedFixes } from './fix';
import { PatchSearch } from './patch-search';

const SOURCE = 'class A { void f() {\na(1);\nb(1);\nc(1);\n} }\n';
const parser = await JavaParser.load();
const INERT = { kind: 'still fails', effect: 'nothing', mended: 0 };
const passes = (disturbance = 0, deadConditions = 0) => ({
  kind: 'passes',
  tests: ['T#t'],
  covering: 9,
  disturbance,
  deadConditions,
});

/** Each lead is a line's new texts, the likeliest first. `judge` sees the patched file. */
function searchOf(leads: [line: number, weight: number, texts: string[]][], judge, options = {}) {
  const path = join(writeTree(temporaryFolder(), { 'A.java': SOURCE }), 'A.java');
  const file = { path, unit: parser.parseFile(SOURCE), lines: splitLines(SOURCE) };
  const tried: string[] = [];
  const validator = {
    lanes: 2,
    async *tryAll(_, patches, until) {
      for (const [index, [{ after }]] of patches.entries()) {
        if (until.aborted) return;
        const body = splitLines(after.toString()).slice(1, -2).join(' ');
        tried.push(body);
        yield [index, await judge(body)];
      }
    },
  };
  const asLeads = leads.map(([line, weight, texts]) => ({
    weight,
    group: String(line),
    open: async () =>
      texts.map((text, index) => ({
        parts: [{ file, edits: [{ line, remove: 1, insert: [text] }] }],
        origin: text,
        chance: 0.1 / (index + 10),
        deletes: text === ';',
      })),
  }));
  return { tried, search: new PatchSearch(validator, asLeads, { maxMs: 5000, ...options }) };
}

const calls = (name: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${name}(${index + 2});`);
const confirming = (isConfirmed = (_) => true) => ({
  confirm: async (patch) => ({ isConfirmed: isConfirmed(patch), tests: [], reason: 'no' }),
});
const originsOf = async (search, validator = confirming(), top = 1, context = {}) =>
  (await confirmedFixes(search, validator, top, context)).fixes.map(({ origin, isConfirmed }) =>
    isConfirmed ? origin : `${origin}?`,
  );

it('turns from a line that never changes the failure to one that does', async () => {
  const judge = (body) =>
    body.includes('b(90)')
      ? passes()
      : body.includes('b(1)')
        ? INERT
        : { ...INERT, effect: 'fails otherwise' };
  const { search, tried } = searchOf(
    [
      [2, 0.8, calls('a', 400)],
      [3, 0.2, calls('b', 100)],
    ],
    judge,
  );
  expect(await originsOf(search)).toEqual(['b(90);']);
  // By their chances alone, 380 of the first line's would come before it.
  expect(tried.indexOf('a(1); b(90); c(1);')).toBeLessThan(200);
});

it('prefers the patch that disturbs least, and puts a deletion last', async () => {
  const { search } = searchOf([[2, 1, [';', 'a(2);', 'a(3);']]], (body) =>
    passes(body.includes('a(2)') ? 0.2 : 0),
  );
  expect(await originsOf(search, confirming(), 3)).toEqual(['a(3);', 'a(2);', ';']);
});

it('prefers a patch whose conditions all go both ways', async () => {
  const { search } = searchOf([[2, 1, calls('a', 2)]], (body) => passes(0, body.includes('a(2)') ? 1 : 0));
  expect(await originsOf(search)).toEqual(['a(3);']);
});

it('joins two patches that each mend a part', async () => {
  const judge = (body) =>
    [INERT, { ...INERT, mended: 1 }, passes()][Number(body.includes('a(3)')) + Number(body.includes('c(4)'))];
  const { search } = searchOf(
    [
      [2, 0.5, calls('a', 5)],
      [4, 0.5, calls('c', 5)],
    ],
    judge,
  );
  expect((await originsOf(search))[0].split(', and ').sort()).toEqual(['a(3);', 'c(4);']);
});

it('goes on when the real build refuses a patch', async () => {
  const { search } = searchOf(
    [
      [2, 1, ['a(2);']],
      [3, 0.001, ['b(2);']],
    ],
    () => passes(),
  );
  expect(
    await originsOf(
      search,
      confirming(([{ edits }]) => edits[0].line === 3),
    ),
  ).toEqual(['b(2);']);
});

it('confirms at most three patches once time is up', async () => {
  const { search } = searchOf(
    [[2, 1, calls('a', 99)]],
    (body) => (body.includes('a(9)') ? sleep(400, INERT) : passes()),
    { maxMs: 300 },
  );
  let asked = 0;
  expect(
    await originsOf(
      search,
      confirming(() => ++asked < 0),
      99,
    ),
  ).toEqual([]);
  expect([asked, search.summary.stopped_by]).toEqual([3, 'time']);
});

it('gives what it has, unconfirmed, when it is interrupted', async () => {
  const stop = new AbortController();
  const { search } = searchOf([[2, 1, ['a(2);']]], () => stop.abort() ?? passes(), {
    interruption: stop.signal,
  });
  expect(await originsOf(search, confirming(), 1, { interruption: stop.signal })).toEqual(['a(2);?']);
});
