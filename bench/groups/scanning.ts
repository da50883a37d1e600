import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { type Pair, race } from '../compare';
import { installJavaBase, installJars } from '../peers/install';
import { runPmd } from '../peers/pmd';
import { faultline } from '../processes';
import type { Workbench } from '../workbench';
import { createDataset } from './training';

export async function* scanning(bench: Workbench): AsyncGenerator<Pair> {
  const [classPath, javaBase] = [await installJars('pmd'), await installJavaBase()];
  const scan =
    (path: string, flags: string[] = [], settings: object = {}) =>
    (): Promise<string> =>
      faultline(bench, ['scan', path, '--format', 'json', ...flags], settings);
  const pmd = (path: string) => (): Promise<void> => runPmd(classPath, path, join(bench.scratch, 'pmd.json'));
  // PMD reads every file, so the scan must too.
  yield race('scan_vs_pmd', scan(javaBase, ['--include-tests', '--include-generated']), pmd(javaBase));

  const small = installedPath('examples/java/unseen/Invoice.java');
  yield race('start_up_vs_pmd', scan(small), pmd(small));

  await faultline(bench, ['setup']);
  const scanOn = (backend: string): (() => Promise<string>) =>
    scan(join(javaBase, 'java/time'), ['--backend', backend], { FAULTLINE_THREADS: 1 });
  yield race('score_native_vs_wasm', scanOn('native'), scanOn('wasm'));

  await createDataset(bench, 'classic', (await bench.rowsOf('valid')).slice(0, 16));
  await faultline(bench, ['train', '--dataset', 'classic']);
  const large = join(javaBase, 'java/util/HashMap.java');
  yield race('lines_vs_baseline', scan(large), scan(large, ['--model', 'classic']));
}
