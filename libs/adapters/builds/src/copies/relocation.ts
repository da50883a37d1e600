import { homedir } from 'node:os';
import { relative, resolve } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';

/** Turns the absolute paths in a text that lead into the project into paths into its copy. */
export type Relocate = (text: string) => string;

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const shellEscaped = (text: string): string => text.replace(/[ '"()&;$]/g, '\\$&');

/** The root as the user may have typed it: by its real path, through a link, or from the home folder. */
function spellingsOf(givenRoot: string): string[] {
  const real = destinationOf(resolve(givenRoot));
  const fromShellFolder = resolve(process.env.PWD ?? '.', relative('.', real));
  const paths = [real, resolve(givenRoot), fromShellFolder].filter((path) => destinationOf(path) === real);
  const fromHome = paths
    .filter((path) => path !== homedir() && isWithin(homedir(), path))
    .flatMap((path) => ['~', '$HOME', '${HOME}'].map((home) => `${home}/${relative(homedir(), path)}`));
  return [...paths, ...fromHome];
}

export function relocation(root: string, copy: string): Relocate {
  const replacements = new Map<string, string>();
  for (const spelling of spellingsOf(root))
    replacements.set(spelling[0] + shellEscaped(spelling.slice(1)), shellEscaped(copy)).set(spelling, copy);
  const paths = [...replacements.keys()].sort((a, b) => b.length - a.length).map(literally);
  // Whole paths only: not the end of a longer one, nor the start of a longer name.
  const pattern = new RegExp(
    `(?:(?<![\\w./~})-])|(?<=file://|(?:^|\\s)-[a-zA-Z]))(?:${paths.join('|')})(?![\\p{L}\\d_.+@-])`,
    'gu',
  );
  return (text) => text.replace(pattern, (path) => replacements.get(path) ?? path);
}
