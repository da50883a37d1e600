import { realpathSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { type Build, Project } from '@faultline/builds';
import { needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { complete } from './complete';
import { suggest } from './suggest';

needJdk();
afterEach(() => void vi.unstubAllEnvs());

const SLOW = { timeout: 60_000 };
const STOCK = `package shop;
public class Stock {
  public int countOfPallets() { return 0; }
  public int countOfCrates() { return 0; }
  public static Stock empty() { return null; }
  private int secret;
}`;
const HEAD = 'package shop;\nclass Cart {\n  int total(Stock stock) {\n    ';
const TAIL = '\n    return 0;\n  }\n}\n';
const MEMBERS =
  'countOfPallets countOfCrates empty equals getClass hashCode notify notifyAll toString wait'.split(' ');

/** Its wrapper fails, so nothing but `remember` gives it an answer. */
function shop() {
  const root = realpathSync(
    writeTree(temporaryFolder(), {
      'pom.xml': '<project/>',
      mvnw: 'exit 1',
      '.mvn/wrapper/maven-wrapper.properties': '',
      'src/main/java/shop/Stock.java': STOCK,
      'src/main/java/shop/Cart.java': `${HEAD}int found = stock.countOfPallets();${TAIL}`,
    }),
  );
  const cache = temporaryFolder();
  vi.stubEnv('FAULTLINE_CACHE_DIR', cache);
  async function remember(javaHome = ownJavaHome()) {
    const set = (sourceRoots: string[]) => ({
      sourceRoots,
      outputs: [],
      classPath: [],
      compilerArguments: [],
    });
    const modules = [
      { name: ':', folder: root, javaHome, main: set([join(root, 'src/main/java')]), test: set([]) },
    ];
    const build: Build = { tool: 'maven', root, program: 'mvn', asm: join(root, 'pom.xml'), modules };
    const tool = { ask: async () => build, test: async () => [] };
    const project = await Project.open(root, { cacheFolder: join(cache, 'builds'), tool });
    await project.compile().finally(() => project.close());
  }
  return { path: join(root, 'src/main/java/shop/Cart.java'), remember };
}

function ownJavaHome() {
  const { stderr } = spawnSync('java', ['-XshowSettings:properties', '-version'], { encoding: 'utf8' });
  return process.env.JAVA_HOME ?? /java\.home = (.*)/.exec(stderr)?.[1] ?? '';
}

it('suggests a method of another file once the build is remembered', SLOW, async () => {
  const { path, remember } = shop();
  const fixed = '    int found = stock.countOfCrates();';
  const listed = async (top) => (await suggest({ path, line: 4 }, { top })).suggestions;
  expect((await listed(1000)).map(({ text }) => text)).not.toContain(fixed);
  await remember();
  const first = await listed(5);
  expect(first).toContainEqual(expect.objectContaining({ text: fixed, origin: 'javac' }));
  expect((await listed(50)).slice(0, 5)).toEqual(first);
});

it('completes with the members that exist, on a half-written line too', SLOW, async () => {
  const { path, remember } = shop();
  await remember();
  const texts = async (before, after, options = {}) => {
    const place = { path, prefix: HEAD + before, suffix: after + TAIL, continues: after === '' };
    return (await complete(place, { top: 20, ...options })).completions.map(({ text }) => text);
  };
  for (const before of ['stock.', 'if (Math.abs(Stock.empty().'])
    expect((await texts(before, '')).sort(), before).toEqual(MEMBERS.toSorted());
  expect((await texts('Stock.', '')).sort()).toEqual(['class', 'empty']);
  expect(await texts('int found = stock.', '();', { tokens: 1 })).toContain('countOfCrates');
  const later = (await texts('int found = stock', '', { tokens: 2, top: 5 })).filter((text) =>
    text.startsWith('.'),
  );
  expect(later.filter((text) => !MEMBERS.includes(text.slice(1)))).toEqual([]);
});

it(
  'goes on as without a build where the build or javac fails, and asks only when told to',
  SLOW,
  async () => {
    const { path, remember } = shop();
    const place = { prefix: `${HEAD}stock.`, suffix: TAIL, continues: true };
    const plain = await complete(place);
    const notes: string[] = [];
    const onNote = (note: string) => notes.push(note);
    expect([await complete({ ...place, path }, { onNote }), notes]).toEqual([plain, []]);
    expect(await complete({ ...place, path }, { onNote, build: true })).toEqual(plain);
    expect(notes.at(-1)).toContain('Going on without the build');
    await remember(temporaryFolder());
    expect(await complete({ ...place, path }, { onNote })).toEqual(plain);
    expect(notes.at(-1)).toContain("Going on without javac's names");
    await expect(complete(place, { build: true })).rejects.toThrow('build needs a place with a path');
  },
);
