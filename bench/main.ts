import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { presetNames } from '@faultline/config';
import { messageOf } from '@faultline/errors';
import { SPLIT_NAMES } from '@faultline/records';
import { tableText } from '@faultline/reports';
import { Command, Option } from 'commander';
import { compare, type Comparison, type Pair } from './compare';
import { fixing } from './groups/fixing';
import { endurance, growth } from './groups/growth';
import { backtesting, history } from './groups/history';
import { locating } from './groups/locating';
import { quixbugs } from './groups/quixbugs';
import { scanning } from './groups/scanning';
import { completing, cores, serving } from './groups/serving';
import { session } from './groups/session';
import { storage } from './groups/storage';
import { suggesting } from './groups/suggesting';
import { tokenizing } from './groups/tokenizing';
import { training } from './groups/training';
import { Workbench } from './workbench';

type Group = (bench: Workbench) => AsyncIterable<Pair>;
const USUAL_GROUPS: Record<string, Group> = {
  tokenizing,
  training,
  scanning,
  serving,
  completing,
  suggesting,
  cores,
  storage,
};
/** These need no --data. */
const PROJECT_GROUPS: Record<string, Group> = { locating, fixing, quixbugs };
const GROUPS: Record<string, Group> = {
  ...USUAL_GROUPS,
  growth,
  endurance,
  history,
  session,
  backtesting,
  ...PROJECT_GROUPS,
};

const command = new Command('npm run bench --')
  .description('Runs Faultline and a peer in turn on the same work, and prints medians and ratios.')
  .option('--data <folder>', 'holds the rows-*, sstubs-* and codrep-* sets, as .jsonl.br')
  .addOption(
    new Option('--only <groups...>', 'what to measure')
      .choices(Object.keys(GROUPS))
      .default(Object.keys(USUAL_GROUPS)),
  )
  .option('--repos <folders...>', 'full clones, for history and session (the first), and backtesting', [])
  .option('--project <folder>', 'a Maven project whose tests fail, for locating and fixing')
  .option('--tests <classes...>', 'its test classes to run', [])
  .option('--quixbugs <folder>', 'a checkout of jkoppel/QuixBugs')
  .option('--programs <names...>', 'those of its programs to fix (default: all)', [])
  .addOption(new Option('--max-time <seconds>', 'of search, for each of them').argParser(Number).default(60))
  .addOption(new Option('--preset <name>', 'for growth').choices(presetNames).default('ff-attention'))
  .addOption(new Option('--repeats <n>', 'turns for each side').argParser(Number).default(3))
  .addOption(new Option('--format <format>', 'output format').choices(['text', 'json']).default('text'))
  .addHelpText('after', '\nExample:\n  npm run bench -- --data ../data --only scanning')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const options = command.opts<{
  data?: string;
  quixbugs?: string;
  programs: string[];
  maxTime: number;
  only: string[];
  preset: string;
  repos: string[];
  project?: string;
  tests: string[];
  repeats: number;
  format: string;
}>();
if (!(options.repeats >= 1)) command.error('error: --repeats takes a number from 1');
if (!(options.maxTime > 0)) command.error('error: --max-time takes a number above 0');
const needsData = options.only.some((group) => !(group in PROJECT_GROUPS));
if (needsData && options.data === undefined) command.error('error: these groups need --data');

function print(results: Comparison[]): void {
  const machine = `${availableParallelism()} × ${cpus()[0].model}, Node ${process.versions.node}`;
  const ratios = Object.fromEntries(results.map(({ name, ratio }) => [name, ratio]));
  if (options.format === 'json') return console.log(JSON.stringify({ ratios, results, machine }, null, 2));
  const rows = results.map(({ name, ratio, ours, peer, unit }) => [
    name,
    ...[ratio, ours, peer].map((figure) => String(Number(figure.toPrecision(3)))),
    unit,
  ]);
  console.log(`${tableText({ head: ['Pair', 'Ratio', 'First', 'Second', 'Unit'], rows })}\n${machine}`);
}

const scratch = mkdtempSync(join(tmpdir(), 'faultline-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
const given = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
const { project, tests, programs, maxTime } = options;
const redBuild = project && tests.length > 0 ? { project: given(project), tests } : undefined;
const quixBugs = options.quixbugs ? { folder: given(options.quixbugs), programs, maxTime } : undefined;
const bench = new Workbench(
  given(options.data ?? '.'),
  scratch,
  options.preset,
  options.repos.map(given),
  redBuild,
  quixBugs,
);
for (const path of SPLIT_NAMES.map((split) => bench.pathOf(split)))
  if (needsData && !existsSync(path)) command.error(`error: ${path}: no such file`);

const results: Comparison[] = [];
for (const group of options.only) {
  try {
    for await (const pair of GROUPS[group](bench)) results.push(...(await compare(pair, options.repeats)));
  } catch (error) {
    // A peer that cannot be installed should not cost the other figures.
    console.error(`error: the group ${group} did not finish: ${messageOf(error)}`);
    process.exitCode = 3;
  }
}
print(results);
