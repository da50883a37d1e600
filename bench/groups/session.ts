import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSession, type Session } from '@faultline/api';
import { findJavaFiles, isTestPath } from '@faultline/java';
import { median, type Pair, secondsOf } from '../compare';
import { environmentWith, faultline } from '../processes';
import type { Workbench } from '../workbench';
import { checkOut } from './history';

const LINES = 500;
const WARMING_EDITS = 10;
const EDITS_PER_TURN = 5;

async function fileNearestInLength(folder: string): Promise<string> {
  const { files } = await findJavaFiles([folder]);
  const [{ path, lines }] = files
    .filter(({ path }) => !isTestPath(path.slice(folder.length + 1)))
    .map(({ path }) => ({ path, lines: readFileSync(path, 'utf8').split('\n').length }))
    .sort((a, b) => Math.abs(a.lines - LINES) - Math.abs(b.lines - LINES));
  console.error(`${path.slice(folder.length + 1)} has ${lines} lines`);
  return path;
}

/** A session reads its settings as it opens. */
async function openWith(settings: object, folder: string, home: string): Promise<Session> {
  const own = process.env;
  process.env = environmentWith(settings);
  return openSession(folder, { home }).finally(() => (process.env = own));
}

/** Every text is new to both sides, and the command finds the history in its cache. */
export async function* session(bench: Workbench): AsyncGenerator<Pair> {
  const folder = await checkOut(bench, bench.repositories[0]);
  const path = await fileNearestInLength(folder);
  const cache = { FAULTLINE_CACHE_DIR: join(bench.scratch, 'session-cache'), FAULTLINE_CACHE_MB: 512 };
  const saved = readFileSync(path, 'utf8');
  let edits = 0;
  const edited = (): string => saved.replace(/}\s*$/, `  int added(int x) { return x + ${edits++}; }\n}\n`);
  const open = await openWith(cache, folder, bench.home);

  async function inSession(): Promise<void> {
    open.setText(path, edited());
    const { history, findings } = await open.scan(path);
    if (history.length === 0 || findings.length === 0) throw new Error(`${path} was not ranked with history`);
  }
  async function byCommand(): Promise<void> {
    writeFileSync(path, edited());
    await faultline(bench, ['scan', path, '--format', 'json'], cache);
  }
  const turnOf = (rank: () => Promise<void>) => async (): Promise<number[]> => {
    const times: number[] = [];
    while (times.length < EDITS_PER_TURN) times.push(await secondsOf(rank));
    return [median(times)];
  };
  try {
    await byCommand();
    for (let edit = 0; edit < WARMING_EDITS; edit++) await inSession();
    yield {
      figures: [{ name: 'warm_session_vs_scan', unit: 's' }],
      ours: turnOf(inSession),
      peer: turnOf(byCommand),
    };
  } finally {
    await open.close();
  }
}
