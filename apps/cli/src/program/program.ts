import { installedVersion } from '@faultline/installation';
import { Command } from 'commander';
import { note } from '../terminal/output';
import { addData } from './data';
import { addOperations } from './operations';
import { addPipeline } from './pipeline';
import { addRepair } from './repair';
import { addScoring } from './scoring';
import { addStored } from './stored';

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
  for (const add of [addScoring, addRepair, addPipeline, addData, addStored, addOperations]) add(program);
  return program;
}
