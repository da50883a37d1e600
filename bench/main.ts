import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { tableText } from '@faultline/reports';
import { Command, Option } from 'commander';
import { type Comparison, compare, type Pair, type Workbench } from './measure';
import { scanning } from './scanning';
import { serving } from './serving';
import { storage } from './storage';
import { tokenizing } from './tokenizing';
import { training } from './training';
import { endurance, growth } from './growth';

const GROUPS: Record<string, (bench: Workbench) => AsyncIterable<Pair>> = {
  tokenizing,
  training,
  scanning,
  serving,
  storage,
  growth,
  endurance,
};
/** The others need servers, or take long. */
const DEFAULT_GROUPS = ['tokenizing', 'training', 'scanning', 'serving'];

const options = new Command('npm run bench --')
  .description('Runs Faultline and a peer in turn on the same work, and prints medians and ratios.')
  .requiredOption('--data <folder>', 'holds rows-train.jsonl.br, rows-valid.jsonl.br and rows-test.jsonl.br')
  .addOption(
    new Option('--only <groups...>', 'what to measure').choices(Object.keys(GROUPS)).default(DEFAULT_GROUPS),
  )
  .addOption(new Option('--repeats <n>', 'turns for each side').argParser(Number).default(3))
  .addOption(new Option('--format <format>').choices(['text', 'json']).default('text'))
  .addHelpText('after', '\nExample:\n  npm run bench -- --data ../data --only scanning')
  .parse()
  .opts<{ data: string; only: string[]; repeats: number; format: string }>();

const scratch = mkdtempSync(join(tmpdir(), 'faultline-bench-'));
const data = resolve(process.env.INIT_CWD ?? '.', options.data);
const results: Comparison[] = [];
try {
  const bench = { scratch, rows: (split: string): string => join(data, `rows-${split}.jsonl.br`) };
  for (const group of options.only)
    for await (const pair of GROUPS[group](bench)) results.push(...(await compare(pair, options.repeats)));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

const machine = `${availableParallelism()} × ${cpus()[0].model}, Node ${process.versions.node}`;
const rows = results.map(({ name, ratio, ours, peer, unit }) => [
  name,
  ...[ratio, ours, peer].map((figure) => String(Number(figure.toPrecision(3)))),
  unit,
]);
console.log(
  options.format === 'json'
    ? JSON.stringify(
        { ratios: Object.fromEntries(results.map(({ name, ratio }) => [name, ratio])), results, machine },
        null,
        2,
      )
    : `${tableText({ head: ['Pair', 'Ratio', 'First', 'Second', 'Unit'], rows })}\n${machine}`,
);
