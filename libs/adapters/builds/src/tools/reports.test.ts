import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder, writeTree } from '@faultline/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { reportedName } from './reported-name';
import { readReports } from './reports';

const suite = (cases: string) => `<testsuite name="a.CartTest">${cases}</testsuite>`;
const test = (inside = '', name = 'adds') =>
  `<testcase name="${name}" classname="a.CartTest" time="1,200.5">${inside}</testcase>`;
const folderOf = (report: string | Buffer) => writeTree(temporaryFolder(), { 'TEST-a.xml': report });

describe('reportedName', () => {
  it.each([
    ['adds(int, int)[2]', 'a.CartTest', 'a.CartTest', 'adds'],
    ['adds[0: 1 + 1]', 'a.CartTest', 'a.CartTest', 'adds'],
    ['größe()', 'a.CartTest$Inner', 'a.CartTest$Inner', 'größe'],
    ['adds two prices', 'A cart', 'a.CartTest', undefined],
    ['[1] 100, 100', 'a.CartTest', 'a.CartTest', undefined],
    ['initializationError', 'a.CartTest', 'a.CartTest', undefined],
    ['a.CartTest', 'a.CartTest', 'a.CartTest', undefined],
    ['', 'a.CartTest', 'a.CartTest', undefined],
  ])('reads "%s" of "%s"', (name, reportedClass, className, method) => {
    expect(reportedName(name, reportedClass, 'a.CartTest')).toEqual({ className, method });
  });
});

describe('readReports', () => {
  it('reads outcomes, with reruns', async () => {
    const cases = [
      test('<flakyFailure><stackTrace>once</stackTrace></flakyFailure>'),
      test('<failure>a &lt; b<![CDATA[ <c>]]></failure><rerunFailure>again</rerunFailure>'),
      test('<error type="Oops" message="no trace"/><system-out>&#0;&#27;</system-out>'),
      test('<skipped/>'),
    ];
    expect(await readReports(folderOf(suite(cases.join(''))))).toEqual(
      [
        { outcome: 'passed' },
        { outcome: 'failed', failure: 'a < b <c>' },
        { outcome: 'failed', failure: 'Oops: no trace' },
        { outcome: 'skipped' },
      ].map((rest) => ({ className: 'a.CartTest', method: 'adds', seconds: 1200.5, ...rest })),
    );
  });

  it.each(['UTF-8', 'UTF-16', 'ISO-8859-1'])('reads %s', async (encoding) => {
    const text = `<?xml version="1.0" encoding="${encoding}"?>${suite(test('', 'größe'))}`;
    const bytes = iconv.encode(text, encoding, { addBOM: true });
    expect(await readReports(folderOf(bytes))).toMatchObject([{ method: 'größe' }]);
  });

  it('keeps both ends of a huge failure', async () => {
    const huge = 'x'.repeat(1_000_000);
    const report = suite(test(`<failure message="${huge}">first${huge}last</failure>`));
    const [{ failure }] = await readReports(folderOf(report));
    expect(failure).toMatch(/^firstx+\n…\nx+last$/);
    expect(failure?.length).toBeLessThan(400_000);
  });

  it('passes over old reports, and a missing folder', async () => {
    const folder = folderOf(suite(test()));
    utimesSync(join(folder, 'TEST-a.xml'), 5, 5);
    expect(await readReports(folder, 5000)).toHaveLength(1);
    expect(await readReports(folder, 5001)).toEqual([]);
    expect(await readReports(join(folder, 'none'))).toEqual([]);
  });

  it('names a report that is cut anywhere, and keeps its whole tests on request', async () => {
    const report = suite(test('<failure>a</failure>').repeat(3));
    const property = fc.asyncProperty(fc.nat(report.length - 1), async (length) => {
      const text = report.slice(0, length);
      const folder = folderOf(text);
      await expect(readReports(folder)).rejects.toThrow(/TEST-a\.xml is broken/);
      expect(await readReports(folder, 0, () => {})).toHaveLength(text.split('</testcase>').length - 1);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
