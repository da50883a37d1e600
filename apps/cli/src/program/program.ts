import { installedVersion } from '@faultline/installation';
import { Command, Option } from 'commander';
import {
  addCommand,
  addConfigOptions,
  addLimitOption,
  addMiningOptions,
  addReaderOptions,
  addSplitOptions,
  fraction,
  lazily,
  repeatable,
  wholeNumber,
} from './options';
import { addData } from './data';
import { addStored } from './stored';

function addScorerOptions(command: Command): Command {
  return command
    .option('--model <model>', 'NAME, NAME@VERSION, NAME@LABEL or ./an/exported/model (default: bundled)')
    .option('--server <address>', 'score through this inference service');
}

function addScoring(program: Command): void {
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

function addPipeline(program: Command): void {
  const run = addCommand(program, 'run', {
    summary: 'tokenize, train and evaluate',
    example: 'run --train train.jsonl --valid valid.jsonl --test test.jsonl --name mine --set epochs=3',
  });
  addConfigOptions(addLimitOption(addSplitOptions(run)))
    .option('--name <name>', 'the name of the model and its data set')
    .option('--out <folder>', 'where the report goes (default: under FAULTLINE_HOME)')
    .action(lazily(async () => (await import('../commands/run')).run));
  addMiningOptions(
    run.option(
      '--repo <path>',
      'instead of files: mine this repository, split by time and fine-tune the bundled model',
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
    .option('--out <folder>', 'where the report goes (default: under FAULTLINE_HOME)')
    .action(lazily(async () => (await import('../commands/evaluate')).evaluate));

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

function addOperations(program: Command): void {
  addCommand(program, 'serve [services...]', {
    summary: 'start tokenizer, trainer, inference and evaluator, or those named, on one port',
    example: 'serve inference --port 50051',
    formats: [],
  })
    .option('--host <host>', 'the address to bind (FAULTLINE_HOST, default 127.0.0.1)')
    .option('--port <port>', '0 picks a free one (FAULTLINE_PORT, default 50051)')
    .option('--metrics-port <port>', 'serve Prometheus metrics here (FAULTLINE_METRICS_PORT)')
    .option('--model <model>', 'for requests that name none (FAULTLINE_MODEL)')
    .action(lazily(async () => (await import('../commands/serve')).serve));

  addCommand(program, 'setup', {
    summary: 'install the native TensorFlow back end',
    example: 'setup --route wheel',
    usesHome: false,
  })
    .addOption(
      new Option('--route <route>', 'auto tries the download, then the wheel')
        .choices(['auto', 'download', 'wheel'])
        .default('auto'),
    )
    .option('--force', 'install again even if it works')
    .action(lazily(async () => (await import('../commands/setup')).setup));

  addCommand(program, 'doctor', {
    summary: 'say what works here, and why not',
    example: 'doctor --format json',
  }).action(lazily(async () => (await import('../commands/doctor')).doctor));
}

export function createProgram(): Command {
  const program = new Command('faultline')
    .description('Ranks the lines of Java code by how likely they are to need a fix.')
    .version(installedVersion())
    .exitOverride()
    .addHelpText(
      'after',
      '\nExample:\n  faultline scan src/main/java\n\nExit codes: 0 done, 1 a gate tripped, 2 bad usage or input, 3 anything else.',
    );
  for (const add of [addScoring, addPipeline, addData, addStored, addOperations]) add(program);
  return program;
}
