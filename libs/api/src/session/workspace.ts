import { availableParallelism } from 'node:os';
import { DiskCache } from '@faultline/cache';
import { startThreads } from '@faultline/concurrency';
import type { Settings } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { installedBuild } from '@faultline/installation';
import {
  analyseTargets,
  KeptHistories,
  type Progress,
  type ScanContext,
  type Scorer,
  type TargetResult,
  UnsavedTexts,
} from '@faultline/scan';
import type { LanguageModel } from '@faultline/scoring';
import { type Completer, completerOf, loadLanguageModel, openRemoteCompleter } from '../models/completer';
import type { ScanThreadData } from '../models/scan-thread';
import { openScorer, type ScorerChoice } from '../models/scorer';
import { loadSuggester, type OpenSuggester, type SuggesterChoice } from '../models/suggester';
import { type Abortable, settingsFor, type SharedOptions } from '../options';
import { Resources } from './resources';

export interface ScoringOptions extends ScorerChoice, Abortable {
  /** False neither reads nor writes the cache. */
  cache?: boolean;
  onProgress?: (progress: Progress) => void;
}

const close = (resource: { close(): unknown }): unknown => resource.close();

/** WebAssembly starts at once and runs on every core, so native TensorFlow is loaded only when asked for. */
export const preferringWasm = (settings: Settings): Settings =>
  settings.backend === 'auto' ? { ...settings, backend: 'wasm' } : settings;

/** A session as a job sees it. A job closes nothing that it gets here, and takes relative paths as they are. */
export class Workspace {
  constructor(
    readonly settings: Settings,
    readonly resources = new Resources(),
    readonly unsaved = new UnsavedTexts(),
  ) {}

  scorer({ model, server }: ScorerChoice = {}, settings = this.settings): Promise<Scorer> {
    const key = ['scorer', model, server, settings.backend];
    return this.resources.keep(key, () => openScorer({ model, server }, settings), close);
  }

  languageModel(model?: string): Promise<LanguageModel> {
    return this.resources.keep(['language', model], () => loadLanguageModel(model, this.settings));
  }

  async completer({ model, server }: ScorerChoice = {}): Promise<Completer> {
    if (!server) return completerOf(await this.languageModel(model));
    const open = (): Promise<Completer> => openRemoteCompleter(server, model, this.settings);
    return this.resources.keep(['completer', model, server], open, close);
  }

  /** The language model with a ranker. */
  suggester({ model, ranker, server }: SuggesterChoice = {}): Promise<OpenSuggester> {
    const open = async (): Promise<OpenSuggester> => {
      if (!server) return loadSuggester(await this.languageModel(model), ranker);
      if (ranker !== undefined)
        throw new InputError('give a ranker or a server, not both: a server uses its own bundled ranker');
      return (await import('../models/remote-suggester')).RemoteSuggester.open(server, model, this.settings);
    };
    return this.resources.keep(['suggester', model, ranker, server], open, close);
  }

  /** Lends some work the line model, the cache and the histories. */
  async scanning<T>(options: ScoringOptions, work: (context: ScanContext) => Promise<T>): Promise<T> {
    const settings = preferringWasm(this.settings);
    const maxBytes = options.cache === false ? 0 : settings.cacheMb * 2 ** 20;
    const cache = await this.resources.keep(
      ['cache', maxBytes],
      () => new DiskCache({ folder: settings.cacheDir, maxBytes, build: installedBuild() }),
    );
    const scorer = await this.scorer(options, settings);
    const threadData: ScanThreadData = { model: scorer.model, settings, cache: cache.options };
    // Native TensorFlow has threads of its own, and cannot be loaded in ours.
    const isAlone = !scorer.fingerprint || settings.backend === 'native';
    try {
      options.signal?.throwIfAborted();
      return await work({
        scorer,
        cache,
        histories: await this.resources.keep(['histories'], () => new KeptHistories()),
        maxThreads: isAlone ? 1 : (settings.threads ?? availableParallelism()),
        startThreads: (size) => startThreads('scan-thread', threadData, size),
        onProgress(progress) {
          options.signal?.throwIfAborted();
          options.onProgress?.(progress);
        },
      });
    } finally {
      cache.trim();
      options.signal?.throwIfAborted();
    }
  }

  /** For each path: its text, functions and line scores, or the `reason` that it cannot be read. */
  analyse(paths: string[], options: ScoringOptions = {}): Promise<Map<string, TargetResult>> {
    const targets = paths.map((path) => ({ path, source: this.unsaved.of(path), skipIfGenerated: false }));
    return this.scanning(options, async (context) => {
      const results = new Map<string, TargetResult>();
      for await (const result of analyseTargets(targets, context)) {
        results.set(result.target.path, result);
        context.onProgress({ stage: 'files', done: results.size, total: targets.length });
      }
      return results;
    });
  }
}

/** A session for one job, in this process and folder: a command has no other use for its thread. */
export async function inWorkspace<T>(
  options: SharedOptions & Abortable,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const workspace = new Workspace(settingsFor(options));
  options.signal?.throwIfAborted();
  try {
    return await work(workspace);
  } finally {
    await workspace.resources.close();
  }
}

/** The same, for a job whose results come one by one. */
export async function* eachInWorkspace<T>(
  options: SharedOptions,
  work: (workspace: Workspace) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const workspace = new Workspace(settingsFor(options));
  try {
    yield* work(workspace);
  } finally {
    await workspace.resources.close();
  }
}
