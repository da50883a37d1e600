// usage: project.mjs PROJECT_ROOT    Builds one project, with only the code that it reaches, into dist/PROJECT_ROOT.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, ENTRY_POINTS, sourcesOf } from './bundle.mjs';
import { root } from './ensure-built.mjs';
import { stage } from './stage.mjs';

const [project] = process.argv.slice(2);
const folder = join(root, 'dist', project);
const projectOf = (source) => source.split('/src/')[0];

/** A program's own entry points, and the threads, processes and kernels of each project that they reach. */
async function entryPointsOf(projects) {
  const entryPoints = Object.fromEntries(
    Object.entries(ENTRY_POINTS).filter(([, source]) => projects.has(projectOf(source))),
  );
  const reached = new Set([...projects, ...(await sourcesOf(root, entryPoints)).map(projectOf)]);
  return reached.size > projects.size ? entryPointsOf(reached) : entryPoints;
}

const [main] = Object.entries(ENTRY_POINTS).find(([, source]) => source === `${project}/src/main.ts`) ?? [];
if (main) await stage(folder, await entryPointsOf(new Set([project])), { main: `dist/${main}.js` });
else {
  const index = join(project, existsSync(join(root, project, 'src')) ? 'src/index.ts' : 'index.ts');
  rmSync(folder, { recursive: true, force: true });
  await bundle(root, folder, {}, { index });
}
