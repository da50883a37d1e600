// The entry of a package that came as source, from a git URL or a clone. The tarball points straight at dist/.
import { pathToFileURL } from 'node:url';
import { ensureBuilt } from '../../infra/build/ensure-built.mjs';

export const {
  backtest,
  complete,
  createClient,
  Failure,
  fix,
  InputError,
  loadModel,
  locate,
  openSession,
  refit,
  scan,
  suggest,
  tryPatch,
} = await import(pathToFileURL(`${await ensureBuilt()}/library.js`));
