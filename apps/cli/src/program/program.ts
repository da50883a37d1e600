import { installedVersion } from '@faultline/installation';
import { Command } from 'commander';
import { note } from '../terminal/output';
import { addData, addLearnFixes } from './data';
import { addFix, addLocate, addRefitLocate } from './locate';
import { addOperations } from './operations';
import { addPipeline } from './pipeline';
import { addSuggest } from './repair';
import { addBacktest, addComplete, addPredict, addRefit, addScan } from './scoring';
import { addDatasets, addJobs, addModels, addResults } from './stored';

/** `--help` lists the commands under these headings, in this order. */
const GROUPS: Record<string, ((program: Command) => void)[]> = {
  'Find and fix:': [addScan, addLocate, addFix, addSuggest, addComplete],
  'Train and measure:': [
    addPipeline,
    addPredict,
    addBacktest,
    addRefit,
    addRefitLocate,
    addLearnFixes,
    addModels,
  ],
  'Data:': [addData, addDatasets],
  'Operate:': [addOperations, addJobs, addResults],
};

export function createProgram(): Command {
  const program = new Command('faultline')
    .description('Ranks the lines of Java code by how likely they are to need a fix.')
    .version(installedVersion())
    .exitOverride()
    // An argument that it quotes may be a file's name.
    .configureOutput({
      outputError: (text) => note(text.trimEnd().replace('\n(Did you mean', ' (Did you mean')),
    })
    .addHelpText(
      'after',
      '\nExample:\n  faultline scan src/main/java\n\nExit codes: 0 done, 1 a gate tripped, 2 bad usage or input, 3 anything else.',
    );
  for (const [heading, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  // Asked for by name, `help` joins the last group and does not make one of its own.
  return program.helpCommand('help [command]', 'show the options of a command');
}
