import type { Command } from 'commander';
import { addCommand, lazily, wholeNumber } from './options';

const models = (): Promise<typeof import('../commands/models')> => import('../commands/models');
const evaluations = (): Promise<typeof import('../commands/evaluations')> =>
  import('../commands/evaluations');
const reports = (): Promise<typeof import('../commands/reports')> => import('../commands/reports');

/** A family of commands, which lists its things when given no verb. */
function addFamily(
  program: Command,
  name: string,
  summary: string,
  load: () => Promise<{ list(options: never): Promise<void> }>,
): Command {
  const family = program
    .command(name)
    .description(summary)
    .addHelpText('after', `\nExample:\n  faultline ${name} list`);
  addCommand(family, 'list', {
    summary: 'list them (the default)',
    example: `${name} list --format json`,
    isDefault: true,
  }).action(lazily(async () => (await load()).list));
  return family;
}

function addRemove(
  family: Command,
  plan: { summary: string; example: string },
  load: () => Promise<{ remove(names: string[], options: never): Promise<void> }>,
): Command {
  return addCommand(family, 'remove [names...]', plan)
    .option('--all', 'every one that is stored')
    .action(lazily(async () => (await load()).remove));
}

export function addModels(program: Command): void {
  const family = addFamily(
    program,
    'models',
    'list, show, label, export, import, prune and remove models',
    models,
  );
  addCommand(family, 'show <model>', {
    summary: "a version's settings and training",
    example: 'models show mine@stable',
  }).action(lazily(async () => (await models()).show));
  addCommand(family, 'label <model> <label>', {
    summary: 'set or move a label',
    example: 'models label mine@3 stable',
  }).action(lazily(async () => (await models()).label));
  addCommand(family, 'unlabel <name> <label>', {
    summary: 'remove a label',
    example: 'models unlabel mine stable',
  }).action(lazily(async () => (await models()).unlabel));
  addCommand(family, 'export <model> <folder>', {
    summary: 'write a version to an empty folder',
    example: 'models export mine@3 ./mine --compact',
  })
    .option('--compact', "16-bit weights, and no optimiser's state: a sixth of the size")
    .action(lazily(async () => (await models()).exportModel));
  addCommand(family, 'import <folder>', {
    summary: 'add an exported model as a new version',
    example: 'models import ./mine --name theirs',
  })
    .requiredOption('--name <name>', 'the name that it gets here')
    .action(lazily(async () => (await models()).importModel));
  addCommand(family, 'prune <name>', {
    summary: 'delete old versions, but never a labelled one',
    example: 'models prune mine --keep 3',
  })
    .requiredOption('--keep <n>', 'how many of the newest stay', wholeNumber(0))
    .action(lazily(async () => (await models()).prune));
  addRemove(
    family,
    { summary: 'delete a version, or every version of a name', example: 'models remove mine@3' },
    models,
  ).option('--force', 'labelled versions too, with their labels');
}

export function addDatasets(program: Command): void {
  const datasets = addFamily(
    program,
    'datasets',
    'list, prune and remove encoded data sets',
    () => import('../commands/datasets'),
  );
  addCommand(datasets, 'prune <name>', {
    summary: 'delete old versions',
    example: 'datasets prune mine --keep 1',
  })
    .requiredOption('--keep <n>', 'how many of the newest stay', wholeNumber(0))
    .action(lazily(async () => (await import('../commands/datasets')).prune));
  addRemove(
    datasets,
    { summary: 'delete a version, or every version of a name', example: 'datasets remove evaluation' },
    () => import('../commands/datasets'),
  );
}

export function addJobs(program: Command): void {
  const jobs = addFamily(
    program,
    'jobs',
    'list, cancel and remove training jobs',
    () => import('../commands/jobs'),
  );
  addCommand(jobs, 'cancel <job>', {
    summary: 'stop a job; "train --resume" can continue it',
    example: 'jobs cancel JOB',
  }).action(lazily(async () => (await import('../commands/jobs')).cancel));
  addRemove(
    jobs,
    { summary: 'delete jobs that are not running, with their snapshots', example: 'jobs remove JOB' },
    () => import('../commands/jobs'),
  );
}

export function addResults(program: Command): void {
  addRemove(
    addFamily(program, 'evaluations', 'list and remove stored evaluations', evaluations),
    { summary: 'delete evaluations from the store', example: 'evaluations remove --all' },
    evaluations,
  );
  addRemove(
    addFamily(program, 'reports', 'list and remove the reports and mined data in the home folder', reports),
    { summary: 'delete them by their listed names', example: 'reports remove sweeps/architectures' },
    reports,
  );
}
