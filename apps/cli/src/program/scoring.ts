import { type Command, Option } from 'commander';
import { addCommand, addReaderOptions, fraction, lazily, repeatable, wholeNumber } from './options';

function addScorerOptions(command: Command): Command {
  return command
    .option('--model <model>', 'NAME, NAME@VERSION, NAME@LABEL or ./an/exported/model (default: bundled)')
    .option('--server <address>', 'score through this inference service');
}

function addCacheOption(command: Command): Command {
  return addScorerOptions(command).option(
    '--no-cache',
    'neither read nor write the cache of scores and history',
  );
}

function addBacktestOptions(command: Command): Command {
  return addCacheOption(command)
    .option('--months <n>', 'for how long after the date fixes count (default: 24)', wholeNumber(1))
    .option('--pattern <regex>', "what a fix's message matches, in any case")
    .option('--exclude <pattern>', 'leave out paths, as .gitignore would; repeatable', repeatable);
}

export function addBacktest(program: Command): void {
  const backtest = addCommand(program, 'backtest [repo]', {
    summary: 'rank a repository as it stood, and tell how early the lines come that were fixed afterwards',
    example: 'backtest . --at 2024-01-01 --format html > backtest.html',
    formats: ['text', 'json', 'html'],
  });
  addBacktestOptions(backtest)
    .option('--at <date>', 'as YYYY-MM-DD (default: --months before the newest commit)')
    .addOption(new Option('--commits <file>', 'the fixes, one commit a line').conflicts('pattern'))
    .option('--weights <file>', 'weigh the signals as this file from refit does')
    .action(lazily(async () => (await import('../commands/backtest')).backtest));
}

export function addRefit(program: Command): void {
  const refit = addCommand(program, 'refit <repos...>', {
    summary:
      "learn from your repositories' past fixes how much the model's score and each sign in the history should count in a scan's order",
    example: 'refit ../shop ../billing --at 2022-01-01 --at 2024-01-01 --out weights.json',
  });
  addBacktestOptions(refit)
    .option(
      '--at <date>',
      'learn from the code of this day (YYYY-MM-DD) and the fixes that followed; repeatable',
      repeatable,
    )
    .requiredOption('--out <file>', 'where the weights go; give this file to scan or backtest as --weights')
    .action(lazily(async () => (await import('../commands/refit')).refit));
}

export function addScan(program: Command): void {
  const scan = addCommand(program, 'scan [paths...]', {
    summary: 'rank the lines and functions of Java files, folders or standard input (-)',
    example: 'scan src --diff origin/main --top 10',
    formats: ['text', 'json', 'sarif', 'html'],
  });
  addCacheOption(scan)
    .addOption(new Option('--by <unit>', 'what to list').choices(['line', 'function']).default('line'))
    .option('--no-history', 'rank by code alone')
    .option('--weights <file>', 'weigh the signals as this file from refit does')
    .option('--diff <rev>', 'only lines changed since the merge base with REV, uncommitted work included')
    .option('--staged', 'only staged lines, as they are in the index')
    .addOption(
      new Option('--top <n>', 'how many to show').argParser(wholeNumber(1)).default(20).conflicts('all'),
    )
    .option('--all', 'show every line or function')
    .option('--exclude <pattern>', 'leave out paths, as .gitignore would; repeatable', repeatable)
    .option('--include-tests', 'scan test code in folders too')
    .option('--include-generated', 'scan generated code in folders too')
    .option(
      '--fail-above <score>',
      'exit 1 if any line scores higher, and 2 if a file could not be checked',
      fraction,
    )
    .action(lazily(async () => (await import('../commands/scan')).scan));
}

export function addPredict(program: Command): void {
  const predict = addCommand(program, 'predict <file>', {
    summary: 'score the rows or files of a data file, as JSON Lines in input order',
    example: 'predict test.jsonl --model mine@stable > scores.jsonl',
    formats: ['json'],
  });
  addReaderOptions(addScorerOptions(predict)).action(
    lazily(async () => (await import('../commands/predict')).predict),
  );
}

export function addComplete(program: Command): void {
  addCommand(program, 'complete [place]', {
    summary: 'say what comes next at FILE:LINE:COLUMN, or what fills the gap there',
    example: 'complete src/Cart.java:42:17 --top 3',
  })
    .option('--tokens <n>', 'how many tokens (default: 1, or up to 8 in a gap)', wholeNumber(1))
    .option('--top <n>', 'how many completions (default: 5)', wholeNumber(1))
    .option(
      '--data <file>',
      'instead of a place: JSON Lines of {"id", "prefix", "suffix"}, or - for standard input',
    )
    .option('--build', 'ask Maven or Gradle which members exist, which compiles the project')
    .option('--model <model>', 'a language model, named as for scan (default: bundled-language)')
    .option('--server <address>', 'complete through this inference service')
    .action(lazily(async () => (await import('../commands/complete')).complete));
}
