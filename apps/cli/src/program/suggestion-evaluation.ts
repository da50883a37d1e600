import { InputError } from '@faultline/errors';
import { type Command, Option } from 'commander';
import { wholeNumber } from './options';

const suggestionOptions = (): Option[] => [
  new Option('--ranker <file>', 'default: the bundled one'),
  new Option('--server <address>', 'ask this server for the suggestions'),
  new Option('--no-compile', 'do not measure the share that compile'),
  new Option('--run-checks', "for pass@k, run the shell commands in the records' check fields"),
  new Option('--check-top <n>', 'check this many suggestions a record (default: 10)').argParser(
    wholeNumber(1),
  ),
  new Option('--check-timeout <seconds>', 'for one run of a check (default: 60)').argParser(wholeNumber(1)),
];

/** What turns `evaluate` from scores to suggested fixes. */
export function addSuggestionEvaluationOptions(evaluate: Command): Command {
  evaluate.addOption(
    new Option(
      '--suggestions',
      "with --test: measure suggested fixes against the records' real ones",
    ).conflicts(['dataset', 'split', 'valid', 'out']),
  );
  const options = suggestionOptions();
  for (const option of options) evaluate.addOption(option.helpGroup('With --suggestions:'));
  return evaluate.hook('preAction', () => {
    const given = options.find((option) => evaluate.getOptionValueSource(option.attributeName()) === 'cli');
    if (given && !evaluate.opts().suggestions) throw new InputError(`${given.long} goes with --suggestions`);
  });
}
