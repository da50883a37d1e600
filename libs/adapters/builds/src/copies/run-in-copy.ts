import { sep } from 'node:path';
import { WITHOUT_LOCATION } from '@faultline/git';
import type { BuildLocation, ToolRun } from '../tools/build-model';
import type { WatchedRun } from '../tools/tool-run';
import type { ProjectCopy } from './project-copy';

export const locationIn = (copy: ProjectCopy, { tool, root, program }: BuildLocation): BuildLocation => ({
  tool,
  root: copy.pathOf(root),
  program: program.includes(sep) ? copy.pathOf(program) : program,
});

/** Runs programs with an environment that leads to the copy wherever it led to the project. */
export function runIn(copy: ProjectCopy, run: WatchedRun): ToolRun['run'] {
  const inherited = Object.fromEntries(
    Object.entries(process.env).map(([name, value = '']) => [name, copy.relocate(value)]),
  );
  return (program, args, { cwd, env, timeoutMs }) =>
    run.run(program, args, { cwd, env: { ...inherited, ...WITHOUT_LOCATION, PWD: cwd, ...env }, timeoutMs });
}
