import { existsSync, readdirSync, readFileSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { createRepository, isRunning, temporaryFolder, writeTree } from '@faultline/testing';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { Checker, type CheckPlan } from './checker';
import { relocation } from '../copies/relocation';

const LONG_MS = 60_000;

afterEach(() => void vi.unstubAllEnvs());

async function open(plan: CheckPlan) {
  const checker = await Checker.open(plan);
  onTestFinished(() => checker.close());
  return checker;
}

function project(files: Record<string, string> = {}) {
  const root = writeTree(join(temporaryFolder(), 'my shop'), { 'src/A.java': 'old', ...files });
  return { root, path: join(root, 'src/A.java') };
}

it('checks source that comes as text, and removes its folder', async () => {
  const checker = await open({ path: 'a/A.java', command: 'pwd; grep -q right a/A.java' });
  expect(await checker.run('wrong', LONG_MS)).toMatchObject({ verdict: 'failed', exitCode: 1 });
  const { verdict, output } = await checker.run('right', LONG_MS);
  expect([verdict, existsSync(output.trim())]).toEqual(['passed', true]);
  await checker.close();
  expect(existsSync(output.trim())).toBe(false);
});

it('refuses a file that the copy would not hold', async () => {
  await expect(Checker.open({ path: '../A.java', command: 'true' })).rejects.toThrow('stays inside');
  await expect(Checker.open({ ...project(), path: project().path, command: 'true' })).rejects.toThrow(
    '--root',
  );
});

it('starts each try from the project as it is, in the counterpart of the folder', async () => {
  const { root, path } = project({ 'kept.txt': 'kept ', 'data/gone.txt': 'here ' });
  const command =
    'cat ../kept.txt ../data/gone.txt A.java; ls; echo more >> ../kept.txt; rm -r ../data; mkdir out; touch out/x; chmod 500 out';
  const checker = await open({ root, path, command, cwd: join(root, 'src') });
  for (const text of ['one ', 'two '])
    expect((await checker.run(text, LONG_MS)).output).toBe(`kept here ${text}A.java\n`);
  expect(readdirSync(root, { recursive: true })).toHaveLength(5);
  expect(readFileSync(path, 'utf8')).toBe('old');
});

it('makes the candidate seconds newer than any build output, and keeps the order of the rest', async () => {
  const { root, path } = project({ 'A.class': '', 'B.class': '' });
  utimesSync(join(root, 'A.class'), new Date(), new Date(Date.now() + 3_600_000));
  const script = `console.log(JSON.stringify(['B.class', 'A.class', 'src/A.java'].map((f) => fs.statSync(f).mtimeMs)))`;
  const checker = await open({ root, path, command: `"${process.execPath}" -e "${script}"` });
  const [older, newer, candidate] = JSON.parse((await checker.run('new', LONG_MS)).output);
  expect(newer).toBeGreaterThan(older);
  expect(candidate).toBeGreaterThan(newer + 2000);
});

it('lets no link or absolute path lead back to the originals', async () => {
  const { root, path } = project();
  const outside = writeTree(temporaryFolder(), { 'shared.txt': 'shared' });
  writeTree(root, { 'run.sh': `cat '${path}'; echo x > "${root}/from-script"` });
  symlinkSync(path, join(root, 'inside'));
  symlinkSync(outside, join(root, 'outside'));
  symlinkSync(join(outside, 'not-yet'), join(root, 'dangling'));
  symlinkSync('..', join(root, 'above'));
  vi.stubEnv('SHOP', root);
  const reads = `cat inside outside/shared.txt '${path}' "$SHOP/src/A.java"; sh run.sh`;
  const writes = `for f in inside outside/shared.txt dangling above/new '${path}' "$SHOP/new"; do echo x > "$f"; done`;
  const onWarning = vi.fn();
  const before = readdirSync(root);
  const checker = await open({ root, path, command: `${reads}; ${writes}`, onWarning });
  expect((await checker.run('new ', LONG_MS)).output).toBe('new sharednew new new ');
  expect([readdirSync(root), readdirSync(outside), readdirSync(join(root, '..'))]).toEqual([
    before,
    ['shared.txt'],
    ['my shop'],
  ]);
  expect([path, join(outside, 'shared.txt')].map((file) => readFileSync(file, 'utf8'))).toEqual([
    'old',
    'shared',
  ]);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('above leads above the project'));
});

it.each([
  ['cd /home/me/shop && make', 'cd /copy && make'],
  ['-cp /home/me/shop/a:/home/me/shop/b -I/home/me/shop', '-cp /copy/a:/copy/b -I/copy'],
  ['~/shop/run $HOME/shop file:///home/me/shop', '/copy/run /copy file:///copy'],
  [
    '/home/me/shop2 /home/me/shop.old /mnt/home/me/shop',
    '/home/me/shop2 /home/me/shop.old /mnt/home/me/shop',
  ],
])('relocates %s', (text, relocated) => {
  vi.stubEnv('HOME', '/home/me');
  expect(relocation('/home/me/shop', '/copy')(text)).toBe(relocated);
});

it('gives the copy a repository of its own, and none that leads back', async () => {
  const { folder, git, commit } = createRepository();
  const head = commit('first', { 'A.java': 'old' });
  const command = 'git log --format=%s && git -c user.name=T -c user.email=t@example.com commit -qam second';
  const checker = await open({ root: folder, path: join(folder, 'A.java'), command });
  for (const text of ['one', 'two'])
    expect(await checker.run(text, LONG_MS)).toMatchObject({ verdict: 'passed', output: 'first\n' });

  const linked = join(temporaryFolder(), 'linked');
  git('worktree', 'add', linked);
  const other = await open({ root: linked, path: join(linked, 'A.java'), command });
  expect((await other.run('new', LONG_MS)).verdict).toBe('failed');
  expect([git('rev-list', '--all'), git('status', '--short')]).toEqual([head, '']);
});

it.runIf(process.platform === 'linux').each([
  ['ends', 'true', LONG_MS, 'passed'],
  ['runs out of time', 'trap "" TERM; sleep 300', 1500, 'timed out'],
])(
  'leaves no process when the command %s, not even a daemon (only Linux can find those)',
  async (_, last, timeoutMs, verdict) => {
    const command = `sleep 300 & echo $!; (setsid sleep 300 & echo $!); env -i sleep 300 & echo $!; ${last}`;
    const outcome = await (await open({ path: 'A.java', command })).run('', timeoutMs);
    expect(outcome.verdict).toBe(verdict);
    expect(outcome.output.trim().split('\n').map(Number).map(isRunning)).toEqual([false, false, false]);
  },
);
