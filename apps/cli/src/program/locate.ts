import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, lazily, wholeNumber } from './options';
import { seconds } from './repair';

/** A comma inside brackets belongs to a test's parameters. */
function testNames(text: string, earlier: string[] = []): string[] {
  const names = text
    .split(/,(?![^([]*[)\]])/)
    .map((name) => name.trim())
    .filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError('Give CLASS or CLASS#METHOD.');
  return [...earlier, ...names];
}

function addFailureOptions(command: Command): Command {
  return command
    .option(
      '--test <tests>',
      'CLASS or CLASS#METHOD, with commas between (default: those that fail)',
      testNames,
    )
    .option('--since <rev>', 'lines changed since REV count as recent (default: since the branch began)')
    .option('--timeout <seconds>', 'after this long a test counts as hanging', wholeNumber(1))
    .option('--weights <file>', "weigh the ranking's signals as this file does");
}

export function addLocate(program: Command): void {
  const locate = addCommand(program, 'locate', {
    summary:
      "run the project's failing tests, or read a stack trace, and rank the lines that may be at fault",
    example: 'locate --test CartTest#total',
    formats: ['text', 'json', 'sarif', 'html'],
  });
  addFailureOptions(locate)
    .addOption(
      new Option(
        '--trace <file>',
        'a stack trace or a CI log, or - for standard input; nothing is built or run',
      ).conflicts(['test', 'timeout', 'weights']),
    )
    .addOption(new Option('--by <unit>', 'what to list').choices(['line', 'function']).default('line'))
    .addOption(
      new Option('--top <n>', 'how many to show').argParser(wholeNumber(1)).default(10).conflicts('all'),
    )
    .option('--all', 'show every line or function')
    .action(lazily(async () => (await import('../commands/locate')).locate));
}

export function addFix(program: Command): void {
  const fix = addCommand(program, 'fix', {
    summary: "run the project's failing tests, and search for a patch that makes them pass",
    example: 'fix --test CartTest --apply',
    formats: ['text', 'json', 'patch', 'sarif'],
  });
  addFailureOptions(fix)
    .option('--max-time <seconds>', 'for the search, from when the fault is located (default: 300)', seconds)
    .option('--top <n>', 'how many patches to confirm and show (default: 1)', wholeNumber(1))
    .option('--apply', 'write the first confirmed patch to the project')
    .action(lazily(async () => (await import('../commands/fix')).fix));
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
