import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { faultline, outputOf, type Pair, secondsOf, type Workbench } from './measure';
import { installJavaBase, installPmd } from './peers/install';
import { allRows } from './sample-rows';
import { createDataset } from './training';

const costOf = (name: string): Pair['figures'] => [{ name, unit: 's', isCost: true }];
const timed = (work: () => Promise<unknown>) => async (): Promise<number[]> => [await secondsOf(work)];

export async function* scanning(bench: Workbench): AsyncGenerator<Pair> {
  const [classPath, javaBase] = [await installPmd(), await installJavaBase()];
  const scan = (path: string, ...flags: string[]): Pair['ours'] =>
    timed(() => faultline(bench, ['scan', path, '--format', 'json', ...flags]));
  const pmd = (path: string): Pair['peer'] =>
    timed(() =>
      outputOf('java', [
        ...[
          '-cp',
          classPath,
          'net.sourceforge.pmd.cli.PmdCli',
          'check',
          '--dir',
          path,
          '--rulesets',
          'rulesets/java/quickstart.xml',
        ],
        ...['--threads', String(availableParallelism()), '--report-file', join(bench.scratch, 'pmd.txt')],
        ...['--no-cache', '--no-progress', '--no-fail-on-violation', '--no-fail-on-error'],
      ]),
    );
  // PMD reads every file, so the scan must too.
  yield {
    figures: costOf('scan_vs_pmd'),
    ours: scan(javaBase, '--include-tests', '--include-generated'),
    peer: pmd(javaBase),
    maxRepeats: 2,
  };

  const small = installedPath('examples/java/unseen/Invoice.java');
  yield { figures: costOf('start_up_vs_pmd'), ours: scan(small), peer: pmd(small) };

  const folder = join(javaBase, 'java/text');
  await faultline(bench, ['setup']);
  yield {
    figures: costOf('score_native_vs_wasm'),
    ours: scan(folder, '--backend', 'native'),
    peer: scan(folder, '--backend', 'wasm'),
  };

  await createDataset(bench, 'classic', (await allRows(bench.rows('valid'))).slice(0, 16));
  await faultline(bench, ['train', '--dataset', 'classic']);
  const large = join(javaBase, 'java/util/HashMap.java');
  yield { figures: costOf('lines_vs_baseline'), ours: scan(large), peer: scan(large, '--model', 'classic') };
}
