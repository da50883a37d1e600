import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli } from './support/cli';

// What commit 04a0b0e stored, and what it printed for each command of commands.json. Never change these files.
const RELEASE = join(import.meta.dirname, 'fixtures/release-04a0b0e');
const read = (name) => readFileSync(join(RELEASE, name), 'utf8');

function withStoredHome() {
  const cli = createCli();
  cpSync(join(RELEASE, 'home'), cli.home, { recursive: true });
  return cli;
}

const [cli, retraining] = [withStoredHome(), withStoredHome()];
const cwd = temporaryFolder();
for (const name of ['ranker.bin.br', 'weights.json', 'Size.java'])
  cpSync(join(RELEASE, name), join(cwd, name));
cpSync(join(RELEASE, '../format-1/files.jsonl'), join(cwd, 'files.jsonl'));
execFileSync('git', ['clone', '--quiet', join(RELEASE, 'shop.bundle'), 'shop'], { cwd });

const closeNumbers = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 7) : value);

it.each(Object.entries<string>(JSON.parse(read('commands.json'))))(
  'gives %s again',
  async (name, command) => {
    const { code, stdout, stderr } = await cli.run(command.split(' '), { cwd });
    expect(code, stderr).toBe(0);
    const parse = (text, reviver?) =>
      (name.endsWith('.jsonl') ? text.trim().split('\n') : [text]).map((each) => JSON.parse(each, reviver));
    // Fields may be added, but none may go or change.
    expect(parse(stdout)).toMatchObject(parse(read(name), closeNumbers));
  },
);

it('lists the stored jobs', async () => {
  expect((await cli.json(['jobs', 'list'])).jobs).toMatchObject([
    { model: 'language@1' },
    { model: 'lines@1' },
  ]);
});

it.each(['lines', 'language'])('trains %s further on its stored data set, and evaluates it', async (name) => {
  expect(await retraining.json(['train', '--dataset', name, '--init', `${name}@1`])).toEqual({
    model: `${name}@2`,
  });
  expect(await retraining.json(['evaluate', name])).toMatchObject({
    model: `${name}@2`,
    dataset: `${name}@1`,
  });
});
