import { type Command, Option } from 'commander';
import {
  addCommand,
  addMiningOptions,
  addReaderOptions,
  fraction,
  lazily,
  SPLIT_SHARE,
  wholeNumber,
} from './options';

const OUT = ['--out <file>', 'JSON Lines in the files format; .gz and .br are compressed'] as const;

export function addData(program: Command): void {
  const add = (signature: string, summary: string, example: string): Command =>
    addCommand(program, signature, { summary, example, usesHome: false });

  addMiningOptions(
    add(
      'mine <repo>',
      "make a data set from the fixes in a git repository's history",
      'mine . --out fixes.jsonl',
    ),
  )
    .requiredOption(...OUT)
    .action(lazily(async () => (await import('../commands/mine')).mine));

  add(
    'import <folder> [after]',
    'make a data set from CodRep, LineDP, or folders of before and after',
    'import old/ new/ --out pairs.jsonl',
  )
    .requiredOption(...OUT)
    .option('--encoding <name>', "the code page of LineDP's tables, if they are not Unicode")
    .action(lazily(async () => (await import('../commands/import')).importData));

  add(
    'inject <paths...>',
    'make a data set by planting one-line bugs in Java code',
    'inject src/main/java --out planted.jsonl --per-file 5',
  )
    .requiredOption(...OUT)
    .option('--per-file <n>', 'buggy versions of each file', wholeNumber(1), 5)
    .option('--seed <n>', 'the same seed plants the same bugs', wholeNumber(0), 0)
    .action(lazily(async () => (await import('../commands/inject')).inject));

  addReaderOptions(
    add(
      'split <file>',
      'divide a data set into train, valid and test',
      'split fixes.jsonl --by time --out splits',
    ),
  )
    .requiredOption('--out <folder>', 'for train.jsonl, valid.jsonl, test.jsonl and dropped.jsonl')
    .addOption(
      new Option('--by <what>', 'what stays together').choices(['time', 'project', 'commit']).default('time'),
    )
    .option('--valid-share <share>', 'of the records', fraction, SPLIT_SHARE)
    .option('--test-share <share>', 'of the records', fraction, SPLIT_SHARE)
    .option('--seed <n>', 'for project and commit', wholeNumber(0), 0)
    .action(lazily(async () => (await import('../commands/split')).split));

  addReaderOptions(
    add(
      'stats <files...>',
      'describe labelled data, and how several splits overlap',
      'stats train.csv test.csv',
    ),
  ).action(lazily(async () => (await import('../commands/stats')).stats));
}

export function addLearnFixes(program: Command): void {
  addReaderOptions(
    addCommand(program, 'learn-fixes <files...>', {
      summary: 'learn edits and a ranker for suggest from one-line fixes',
      example: 'learn-fixes fixes.jsonl --out ranker.bin.br',
    }),
  )
    .requiredOption('--out <file>', 'where the ranker goes')
    .option('--model <model>', 'the language model to use it with (default: bundled-language)')
    .action(lazily(async () => (await import('../commands/learn-fixes')).learnFixes));
}
