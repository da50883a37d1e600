import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from './cli';

export function writeTree(folder: string, files: Record<string, string | Buffer>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function createRepository() {
  const folder = temporaryFolder();
  let day = 0;
  const git = (...args: string[]) => {
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString();
    const env = {
      ...process.env,
      GIT_CONFIG_GLOBAL: '/dev/null',
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
    };
    return execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: folder,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  };
  git('init', '-b', 'main');
  return {
    folder,
    git,
    commit(message: string, files: Record<string, string | Buffer> = {}) {
      day++;
      writeTree(folder, files);
      git('add', '-A');
      git('commit', '--allow-empty', '-m', message);
      return git('rev-parse', 'HEAD');
    },
  };
}
