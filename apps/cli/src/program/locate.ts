import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, lazily, wholeNumber } from './options';

/** A comma inside brackets belongs to a test's parameters. */
function testNames(text: string, earlier: string[] = []): string[] {
  const names = text
    .split(/,(?![^([]*[)\]])/)
    .map((name) => name.trim())
    .filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError('Give CLASS or CLASS#METHOD.');
  return [...earlier, ...names];
}

export function addLocate(program: Command): void {
  addCommand(program, 'locate', {
    summary:
      "run the project's failing tests, or read a stack trace, and rank the lines that may be at fault",
    example: 'locate --test CartTest#total',
    formats: ['text', 'json', 'sarif', 'html'],
  })
    .option(
      '--test <tests>',
      'CLASS or CLASS#METHOD, with commas between (default: those that fail)',
      testNames,
    )
    .addOption(
      new Option(
        '--trace <file>',
        'a stack trace or a CI log, or - for standard input; nothing is built or run',
      ).conflicts(['test', 'timeout', 'weights']),
    )
    .option('--since <rev>', 'lines changed since REV count as recent (default: since the branch began)')
    .addOption(new Option('--by <unit>', 'what to list').choices(['line', 'function']).default('line'))
    .addOption(
      new Option('--top <n>', 'how many to show').argParser(wholeNumber(1)).default(10).conflicts('all'),
    )
    .option('--all', 'show every line or function')
    .option('--timeout <seconds>', 'after this long a test counts as hanging', wholeNumber(1))
    .option('--weights <file>', "weigh the ranking's signals as this file does")
    .action(lazily(async () => (await import('../commands/locate')).locate));
}

export function addRefitLocate(program: Command): void {
  addCommand(program, 'refit-locate <bugs>', {
    summary:
      "learn from known bugs how much each of locate's signals should count; it runs their projects' tests",
    example: 'refit-locate bugs.jsonl --out locate-weights.json',
  })
    .requiredOption('--out <file>', 'where the weights go; give this file to locate or fix as --weights')
    .action(lazily(async () => (await import('../commands/refit-locate')).refitLocate));
}
