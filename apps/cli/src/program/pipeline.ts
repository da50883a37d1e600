import { type Command, Option } from 'commander';
import { addSuggestionEvaluationOptions } from './suggestion-evaluation';
import {
  addCommand,
  addConfigOptions,
  addLimitOption,
  addMiningOptions,
  addReaderOptions,
  addSplitOptions,
  lazily,
  wholeNumber,
} from './options';

export function addPipeline(program: Command): void {
  const run = addCommand(program, 'run', {
    summary: 'train a model on labelled data or on the fixes of a repository, and report how good it is',
    example: 'run --train train.jsonl --valid valid.jsonl --test test.jsonl --name mine --set epochs=3',
  });
  addConfigOptions(addLimitOption(addSplitOptions(run)))
    .option('--name <name>', 'the name of the model and its data set')
    .option('--out <folder>', 'where the report goes (default: under FAULTLINE_HOME)')
    .action(lazily(async () => (await import('../commands/run')).run));
  addMiningOptions(
    run.option(
      '--repo <path>',
      "instead of files: fine-tune the bundled model on this repository's older fixes, and test it on the newest",
    ),
  );

  const tokenize = addCommand(program, 'tokenize', {
    summary: 'encode splits as a data set, or show the tokens of a text',
    example: 'tokenize --train train.jsonl --valid valid.jsonl --test test.jsonl --name mine',
  });
  addConfigOptions(addLimitOption(addSplitOptions(tokenize)))
    .option('--name <name>', 'the name of the data set')
    .option('--text <java>', 'print the tokens of this text instead')
    .action(lazily(async () => (await import('../commands/tokenize')).tokenize));

  const train = addCommand(program, 'train', {
    summary: 'train a model on a data set',
    example: 'train --dataset mine --name mine --set seed=1',
  });
  addConfigOptions(train)
    .option('--name <name>', "the name of the model (default: the data set's)")
    .option('--dataset <dataset>', "NAME or NAME@VERSION (default: the model's name)")
    .option('--resume [job]', 'continue an interrupted job (default: the latest, of --name if given)')
    .action(lazily(async () => (await import('../commands/train')).train));

  const evaluate = addCommand(program, 'evaluate', {
    summary: 'measure a model beside the baselines, and write a report',
    example: 'evaluate --model mine --test other.jsonl',
  });
  addReaderOptions(evaluate)
    .argument('[models...]', 'the same as --model')
    .option('--model <models...>', 'NAME, NAME@VERSION or NAME@LABEL; further ones are set beside the first')
    .option('--dataset <dataset>', 'default: the one that the model was trained on')
    .addOption(new Option('--split <split>', 'of the data set').choices(['valid', 'test']).default('test'))
    .option('--test <files...>', 'evaluate on these files instead of a data set')
    .option('--valid <files...>', 'with --test: choose the threshold on these')
    .option('--limit <n>', 'with --test: sample at most this many records a split', wholeNumber(1))
    .option('--out <folder>', 'where the report goes (default: under FAULTLINE_HOME)');
  addSuggestionEvaluationOptions(evaluate).action((...args: unknown[]) =>
    evaluate.opts().suggestions
      ? lazily(async () => (await import('../commands/evaluate-suggestions')).evaluateSuggestions)(...args)
      : lazily(async () => (await import('../commands/evaluate')).evaluate)(...args),
  );

  const sweep = addCommand(program, 'sweep <file>', {
    summary: 'try many settings, rank them on the valid split, and test the winner',
    example:
      'sweep examples/sweeps/architectures.json --train train.jsonl --valid valid.jsonl --test test.jsonl',
  });
  addSplitOptions(sweep)
    .option('--out <folder>', 'where the results go (default: under FAULTLINE_HOME)')
    .action(lazily(async () => (await import('../commands/sweep')).sweep));

  addCommand(program, 'demo', {
    summary: 'run the whole pipeline on synthetic example data',
    example: 'demo',
    formats: [],
  }).action(lazily(async () => (await import('../commands/demo')).demo));
}
