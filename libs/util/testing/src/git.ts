import { execFileSync } from 'node:child_process';
import { type Files, temporaryFolder, writeTree } from './folders';

export interface TestRepository {
  folder: string;
  git: (...args: string[]) => string;
  /** Returns its id. Each is a day later than the one before, from 2020-01-02. */
  commit: (message: string, files?: Files) => string;
}

export function createRepository(): TestRepository {
  const folder = temporaryFolder();
  let day = 0;
  const git = (...args: string[]): string => {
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
    commit(message, files = {}) {
      day++;
      writeTree(folder, files);
      git('add', '-A');
      git('commit', '--allow-empty', '-m', message);
      return git('rev-parse', 'HEAD');
    },
  };
}
