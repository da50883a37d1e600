import { type Command, Option } from 'commander';
import { addCommand, addReaderOptions, fraction, lazily, repeatable, wholeNumber } from './options';

function addScorerOptions(command: Command): Command {
  return command
    .option('--model <model>', 'NAME, NAME@VERSION, NAME@LABEL or ./an/exported/model (default: bundled)')
    .option('--server <address>', 'score through this inference service');
}

export function addScoring(program: Command): void {
  const scan = addCommand(program, 'scan [paths...]', {
    summary: 'rank the lines of Java files, folders or standard input (-)',
    example: 'scan src --diff origin/main --top 10',
    formats: ['text', 'json', 'sarif', 'html'],
  });
  addScorerOptions(scan)
    .option('--diff <rev>', 'only lines changed since the merge base with REV, uncommitted work included')
    .option('--staged', 'only staged lines, as they are in the index')
    .addOption(
      new Option('--top <n>', 'how many lines to show')
        .argParser(wholeNumber(1))
        .default(20)
        .conflicts('all'),
    )
    .option('--all', 'show every line')
    .option('--exclude <pattern>', 'leave out paths, as .gitignore would; repeatable', repeatable)
    .option('--include-tests', 'scan test code in folders too')
    .option('--include-generated', 'scan generated code in folders too')
    .option('--fail-above <score>', 'exit 1 if any line scores higher', fraction)
    .action(lazily(async () => (await import('../commands/scan')).scan));

  const predict = addCommand(program, 'predict <file>', {
    summary: 'score the rows or files of a data file, as JSON Lines in input order',
    example: 'predict test.jsonl --model mine@stable > scores.jsonl',
    formats: ['json'],
  });
  addReaderOptions(addScorerOptions(predict)).action(
    lazily(async () => (await import('../commands/predict')).predict),
  );
}
