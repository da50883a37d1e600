import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '@faultline/errors';
import iconv from 'iconv-lite';
import sax from 'sax';
import type { ReportedTest } from './build-model';
import { reportedName } from './reported-name';

/** An assertion may quote a whole document, and its stack trace comes after that, so both ends are kept. */
const FAILURE_END_CHARACTERS = 100_000;

/**
 * The tests in the JUnit XML reports that Surefire or Gradle wrote to `folder`, at `sinceMs` or later.
 * A broken report is an InputError. With `onBroken`, it is told of instead, and its whole tests are kept.
 */
export async function readReports(
  folder: string,
  sinceMs = 0,
  onBroken?: (problem: string) => void,
): Promise<ReportedTest[]> {
  const reports: ReportedTest[][] = [];
  for (const path of await reportsIn(folder, sinceMs)) {
    const { tests, problem } = await readReport(path);
    reports.push(tests);
    if (problem === undefined) continue;
    const message = `the test report ${path} is broken: ${problem}`;
    if (!onBroken) throw new InputError(`${message}. Delete it, or run the tests again`);
    onBroken(message);
  }
  return reports.flat();
}

async function reportsIn(folder: string, sinceMs: number): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw new InputError(`cannot read the test reports in ${folder}: ${messageOf(error)}`, { cause: error });
  });
  const paths = names.filter((name) => /^TEST-.*\.xml$/s.test(name)).map((name) => join(folder, name));
  const fresh: string[] = [];
  for (const path of paths.sort()) {
    const file = await stat(path);
    if (file.isFile() && file.mtimeMs >= sinceMs) fresh.push(path);
  }
  return fresh;
}

/** Streams the file, since it also holds all that the tests printed. */
async function readReport(path: string): Promise<{ tests: ReportedTest[]; problem?: string }> {
  const parser = sax.parser(true);
  const tests: ReportedTest[] = [];
  const open: string[] = [];
  let suite: string | undefined;
  let test: ReportedTest | undefined;
  let failure: { heading: string; text: string } | undefined;
  let problem: string | undefined;

  parser.onerror = (error) => {
    const [cause = ''] = error.message.split('\n');
    // Writers escape control characters in ways that XML forbids, and a message can be long. Both are read.
    if (!/entity|Max buffer length/.test(cause)) problem ??= `${cause} (line ${parser.line + 1})`;
    parser.resume();
  };
  parser.onopentag = (tag) => {
    const {
      name = '',
      classname,
      time = '',
      type,
      message,
    } = tag.attributes as Partial<Record<string, string>>;
    if (tag.name === 'testsuite' || tag.name === 'testsuites') suite = name;
    else if (tag.name === 'testcase') {
      test = { ...reportedName(name, classname, suite), outcome: 'passed', seconds: secondsOf(time) };
    } else if (test && open.at(-1) === 'testcase') {
      // A rerun's own elements change nothing: `flakyFailure` passed in the end, and `rerunFailure` follows a `failure`.
      if (tag.name === 'skipped' && test.outcome === 'passed') test.outcome = 'skipped';
      if (tag.name === 'failure' || tag.name === 'error') {
        test.outcome = 'failed';
        failure = { heading: [type, message].filter(Boolean).join(': '), text: '' };
      }
    }
    open.push(tag.name);
  };
  parser.ontext = parser.oncdata = (text) => {
    if (failure) failure.text = shortened(failure.text + text);
  };
  parser.onclosetag = (name) => {
    open.pop();
    if (test && failure && open.at(-1) === 'testcase') {
      test.failure ??= failure.text.trim() || shortened(failure.heading);
      failure = undefined;
    } else if (test && name === 'testcase') {
      tests.push(test);
      test = undefined;
    }
  };

  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    decoder ??= iconv.getDecoder(encodingOf(chunk));
    parser.write(decoder.write(chunk));
  }
  if (open.length > 0) problem ??= `it ends inside <${open.at(-1)}> (line ${parser.line + 1})`;
  if (suite === undefined) problem ??= 'it has no <testsuite>';
  return { tests, problem };
}

function encodingOf(start: Buffer): iconv.Encoding {
  if (start[0] === 0xff || start[1] === 0) return 'utf-16le';
  if (start[0] === 0xfe || start[0] === 0) return 'utf-16be';
  const declared = /^<\?xml[^>]*encoding=["']([^"']+)/.exec(start.toString('latin1', 0, 200))?.[1];
  return declared && iconv.encodingExists(declared) ? declared : 'utf8';
}

/** Surefire has written `1,234.5`, and in some locales `0,5`. */
function secondsOf(time: string): number {
  return Number(time.includes('.') ? time.replaceAll(',', '') : time.replace(',', '.')) || 0;
}

function shortened(text: string): string {
  if (text.length <= 3 * FAILURE_END_CHARACTERS) return text;
  return `${text.slice(0, FAILURE_END_CHARACTERS)}\n…\n${text.slice(-FAILURE_END_CHARACTERS)}`;
}
