import { DiskCache } from '@faultline/cache';
import type { Settings } from '@faultline/config';
import { installedBuild } from '@faultline/installation';
import { openScorer, type Scorer, type ScorerChoice } from './scores/scorer';

export interface Progress {
  stage: 'history' | 'files' | 'fixes';
  done: number;
  total: number;
}

export interface WorkplaceOptions extends ScorerChoice {
  /** False neither reads nor writes the cache. */
  cache?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** What scans and backtests work with. */
export interface Workplace {
  scorer: Scorer;
  settings: Settings;
  cache: DiskCache;
  onProgress: (progress: Progress) => void;
}

export async function inWorkplace<T>(
  options: WorkplaceOptions,
  given: Settings,
  work: (workplace: Workplace) => Promise<T>,
): Promise<T> {
  // WebAssembly starts at once and runs on every core, so a scan loads native TensorFlow only when told to.
  const settings: Settings = { ...given, backend: given.backend === 'auto' ? 'wasm' : given.backend };
  const maxBytes = options.cache === false ? 0 : settings.cacheMb * 2 ** 20;
  const cache = new DiskCache({ folder: settings.cacheDir, maxBytes, build: installedBuild() });
  const scorer = await openScorer(options, settings);
  try {
    return await work({ scorer, settings, cache, onProgress: options.onProgress ?? (() => undefined) });
  } finally {
    scorer.close();
    cache.trim();
  }
}
