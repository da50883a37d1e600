import { availableParallelism } from 'node:os';
import { outputOf } from '../processes';

export interface PmdReport {
  files: { filename: string; violations: { beginline: number }[] }[];
}

/** Checks a folder or file with the quickstart rules, and writes the findings as JSON. */
export async function runPmd(classPath: string, path: string, reportFile: string): Promise<void> {
  await outputOf('java', [
    ...['-cp', classPath, 'net.sourceforge.pmd.cli.PmdCli', 'check'],
    ...['--dir', path, '--rulesets', 'rulesets/java/quickstart.xml', '--relativize-paths-with', path],
    ...['--threads', String(availableParallelism()), '--format', 'json', '--report-file', reportFile],
    ...['--no-cache', '--no-progress', '--no-fail-on-violation', '--no-fail-on-error'],
  ]);
}
