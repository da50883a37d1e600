import { readdirSync, readFileSync } from 'node:fs';
import { installedPath } from '@faultline/installation';
import type { Command } from 'commander';
import { expect, it } from 'vitest';
import { createProgram } from './program';

const withDescendants = (command: Command): Command[] => [
  command,
  ...command.commands.flatMap(withDescendants),
];

/** Parses a line of shell as the command would, runs nothing, and returns the name of the command that it reached. */
function parse(line: string) {
  const program = createProgram();
  let reached: string | undefined;
  for (const command of withDescendants(program)) {
    command.exitOverride().configureOutput({ writeErr: () => undefined });
    if (command.commands.length === 0) command.action(() => void (reached = command.name()));
  }
  const words = line.replace(/ [#>|] .*/, '').match(/'[^']*'|\S+/g);
  program.parse(words.slice(1), { from: 'user' });
  return reached;
}

function helpOf(command: Command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

it('refuses a flag that a command does not have', () => {
  expect(() => parse('faultline scan --tpo 3')).toThrow(/unknown option/);
});

it.each(withDescendants(createProgram()).map((command) => [command.name(), command] as const))(
  'the help of %s has an example of that command',
  (_, command) => {
    const [, example] = /Example:\n +(faultline.*)/.exec(helpOf(command));
    expect(withDescendants(command).map((each) => each.name())).toContain(parse(example));
  },
);

it('lists every command in one of four groups, with finding and fixing on top', () => {
  const program = createProgram();
  const groups = helpOf(program)
    .split('\n\n')
    .map((section) => [section.split('\n')[0], section.match(/(?<=^ {2})[a-z-]+/gm)] as const)
    .filter(([heading]) => heading.endsWith(':') && !['Options:', 'Example:'].includes(heading));
  expect(groups).toEqual([
    ['Find and fix:', expect.arrayContaining(['scan', 'suggest'])],
    ['Train and measure:', expect.arrayContaining(['run', 'backtest'])],
    ['Data:', expect.arrayContaining(['mine', 'split'])],
    ['Operate:', expect.arrayContaining(['serve', 'doctor'])],
  ]);
  expect(groups.flatMap(([, names]) => names)).toEqual([
    ...program.commands.map((each) => each.name()),
    'help',
  ]);
});

it('gives the version of package.json, which the lock file repeats', () => {
  const read = (name: string) => JSON.parse(readFileSync(installedPath(name), 'utf8'));
  const [{ version }, lock] = [read('package.json'), read('package-lock.json')];
  expect([createProgram().version(), lock.version, lock.packages[''].version]).toEqual([
    version,
    version,
    version,
  ]);
});

const pages = [
  'README.md',
  'models/README.md',
  ...readdirSync(installedPath('docs'), { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`),
];
const documented = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(installedPath(page), 'utf8').replaceAll('\\\n', '');
    return (text.match(/^faultline .*/gm) ?? []).map((line) => [page, line]);
  });

it.each(documented)('%s has a command that parses: %s', (_, line) => {
  expect(parse(line)).toBeDefined();
});
