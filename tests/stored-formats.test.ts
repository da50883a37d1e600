import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createCli, jsonLines } from './support/cli';

// Each folder is a home that a release wrote, with the scores that it gave. Add one for a new format; never change one.
const FIXTURES = join(import.meta.dirname, 'fixtures');

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith('format-')))(
  'a home in %s',
  (format) => {
    const cli = createCli();
    cpSync(join(FIXTURES, format, 'home'), cli.home, { recursive: true });

    it.each(['lines@stable', 'baseline@1'])(
      '%s gives the scores that it gave, and its data set still trains',
      async (model) => {
        const [name] = model.split('@');
        const { stdout } = await cli.run([
          'predict',
          join(FIXTURES, format, 'files.jsonl'),
          '--model',
          model,
        ]);
        const scoresIn = (text: string) =>
          jsonLines(text).flatMap(({ scores }) => Object.values<number>(scores));
        const then = scoresIn(readFileSync(join(FIXTURES, format, `${name}.scores.jsonl`), 'utf8'));
        expect(scoresIn(stdout)).toEqual(then.map((score) => expect.closeTo(score, 5)));
        expect(await cli.json(['train', '--dataset', name, '--init', model])).toEqual({ model: `${name}@2` });
        expect((await cli.json(['evaluate', name])).test.records).toBe(8);
      },
    );
  },
);
