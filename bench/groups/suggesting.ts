import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { suggest } from '@faultline/api';
import { readRecords } from '@faultline/datasets';
import { codeOf } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import { JavaCompiler } from '@faultline/builds';
import { type Pair, race, secondsOf } from '../compare';
import { faultline, outputOf } from '../processes';
import type { Workbench } from '../workbench';

const CANDIDATES = 200;
/** Each costs the same, so a few give the rate. */
const JAVAC_PROCESSES = 5;

/** The first file of codrep-test that has so many lines, saved under its class's name. */
async function buggyFile(
  bench: Workbench,
  minLines: number,
): Promise<{ path: string; source: string; line: number }> {
  const data = bench.pathOf('test').replace('rows-', 'codrep-');
  for await (const { record } of readRecords(data, { labelled: true })) {
    const { source = '', buggyLines = [] } = record.file ?? {};
    const name = /^public (?:\w+ )*class (\w+)/m.exec(source)?.[1];
    if (!name || splitLines(source).length < minLines) continue;
    const folder = join(bench.scratch, `suggesting-${minLines}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${name}.java`), source);
    return { path: join(folder, `${name}.java`), source, line: buggyLines[0] };
  }
  throw new Error(`${data} has no file of ${minLines} lines`);
}

export async function* suggesting(bench: Workbench): AsyncGenerator<Pair> {
  const usual = await buggyFile(bench, 500);
  yield race(
    'suggest_50_vs_scan',
    () => faultline(bench, ['suggest', `${usual.path}:${usual.line}`, '--top', '50']),
    () => faultline(bench, ['scan', usual.path]),
  );

  const { path, source, line } = await buggyFile(bench, 2000);
  const { suggestions } = await suggest({ source, line }, { top: CANDIDATES, home: bench.home });
  async function compileAll(): Promise<void> {
    const compiler = await JavaCompiler.start();
    await (await compiler.read(source, path)).accepts(suggestions).finally(() => compiler.close());
  }
  async function compileEach(): Promise<void> {
    for (const { text } of suggestions.slice(0, JAVAC_PROCESSES)) {
      writeFileSync(
        path,
        splitLines(source)
          .with(line - 1, text)
          .join('\n'),
      );
      await outputOf('javac', ['-proc:none', '-d', bench.scratch, path]).catch((error: unknown) => {
        // 1 is its verdict that the file has errors.
        if (codeOf(error) !== 1) throw error;
      });
    }
  }
  yield {
    figures: [{ name: 'compile_vs_javac_each', unit: 'candidates/s' }],
    ours: async () => [suggestions.length / (await secondsOf(compileAll))],
    peer: async () => [JAVAC_PROCESSES / (await secondsOf(compileEach))],
  };
}
