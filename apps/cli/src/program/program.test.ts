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
