import { InputError } from '@faultline/errors';
import { decodeSource } from '@faultline/java';
import { recordOf } from '@faultline/scan';
import type { ScorerChoice } from './models/scorer';
import { settingsFor, type SharedOptions } from './options';
import { Workspace } from './session/workspace';

export type ModelOptions = ScorerChoice & SharedOptions;

export interface ScoredLine {
  /** From 1. */
  line: number;
  /** Between 0 and 1. */
  score: number;
  percentile: number;
  function: string;
}

export interface SourceScores {
  /** Each line of code inside a function, in line order. */
  lines: ScoredLine[];
  /** Syntax errors, for instance. */
  warnings: string[];
}

export interface Model {
  /** NAME@VERSION, or the folder of an exported model. */
  readonly name: string;
  /** Takes a whole Java file. Bytes are decoded as a scan would decode them. */
  score(source: string | Uint8Array): Promise<SourceScores>;
  /** Frees the model, once the calls that are under way have ended. */
  close(): Promise<void>;
}

async function textOf(source: string | Uint8Array): Promise<string> {
  // Node leaves the byte order mark in the text that it reads.
  if (typeof source === 'string') return source.replace(/^\uFEFF/, '');
  if (source instanceof Uint8Array) return decodeSource(Buffer.from(source));
  throw new InputError(`expected Java source as a string or as bytes, not ${typeof source}`);
}

export async function scoreJob(
  workspace: Workspace,
  source: string | Uint8Array,
  choice: ScorerChoice,
): Promise<SourceScores> {
  const record = recordOf(await textOf(source));
  const [{ lines, warnings }] = await (await workspace.scorer(choice)).score([{ record }]);
  return { lines: lines.map(({ drivers, ...line }) => line), warnings };
}

/** Loads the bundled model, unless the options name another or a server. */
export async function loadModel(options: ModelOptions = {}): Promise<Model> {
  const workspace = new Workspace(settingsFor(options));
  const choice = { model: options.model, server: options.server };
  const scorer = await workspace.scorer(choice);
  const running = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function score(source: string | Uint8Array): Promise<SourceScores> {
    if (closing) throw new InputError(`the model ${scorer.model} is closed`);
    return scoreJob(workspace, source, choice);
  }

  return {
    name: scorer.model,
    score(source) {
      const call = score(source).finally(() => running.delete(call));
      running.add(call);
      return call;
    },
    close: () => (closing ??= Promise.allSettled(running).then(() => workspace.resources.close())),
  };
}
