import { InputError } from '@faultline/errors';
import baseline from '../presets/baseline.json';
import ffAttention from '../presets/ff-attention.json';
import han from '../presets/han.json';
import indrnn from '../presets/indrnn.json';
import language from '../presets/language.json';
import lines from '../presets/lines.json';
import ngram from '../presets/ngram.json';
import transformer from '../presets/transformer.json';
import { type Config, configSchema, MODEL_KEYS, SEQUENCE_KEYS } from './schema';

const PRESETS: Record<string, object> = {
  baseline,
  lines,
  ngram,
  han,
  indrnn,
  'ff-attention': ffAttention,
  transformer,
  language,
};

const DEFAULT_PRESET = 'lines';
export const presetNames = Object.keys(PRESETS);

const KEYS: string[] = configSchema.keyof().options;

function unknownKey(key: string): InputError {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  const similar = KEYS.find((known) => plain(known).startsWith(plain(key).slice(0, 6)));
  const help = similar ? `did you mean "${similar}"?` : `the settings are ${KEYS.join(', ')}`;
  return new InputError(`unknown setting ${JSON.stringify(key)}; ${help}`);
}

function checkCombination(config: Config): void {
  const defaults = configSchema.parse({});
  const shared = config.encoder === 'language' ? ['maxTokens', 'merges'] : [];
  const forSequences = SEQUENCE_KEYS.find((key) => !shared.includes(key) && config[key] !== defaults[key]);
  const rules: [broken: boolean, problem: string][] = [
    [
      config.encoder !== 'sequence' && Boolean(forSequences),
      `${forSequences} needs encoder=sequence, as in every preset but lines, ngram and language`,
    ],
    [
      config.context === 'bag' && config.layout === 'lines',
      'a bag has no lines, so context=bag needs another layout',
    ],
    [
      config.encoder === 'sequence' && config.pointLoss === 0,
      'pairLoss and listLoss rank the lines of a file, so encoder=sequence needs pointLoss',
    ],
    [
      config.encoder !== 'lines' &&
        (config.syntax || config.naturalness || config.fixedLines || config.injectedBugs > 0),
      'syntax, naturalness, fixedLines and injectedBugs need encoder=lines',
    ],
    [config.encoder === 'language' && config.ensemble > 1, 'a language model is no ensemble'],
    [config.fixedWeight > 0 && !config.fixedLines, 'fixedWeight needs a data set made with fixedLines=true'],
    [
      config.injectedWeight > 0 && !config.injectedBugs,
      'injectedWeight needs a data set made with injectedBugs above 0',
    ],
    [
      config.pointLoss + config.pairLoss + config.listLoss === 0,
      'pointLoss, pairLoss and listLoss are all 0',
    ],
    [config.labelWeight + config.injectedWeight === 0, 'labelWeight and injectedWeight are both 0'],
  ];
  const problem = rules.find(([broken]) => broken)?.[1];
  if (problem) throw new InputError(`settings do not fit together: ${problem}`);
}

export function changeConfig(base: object, overrides: Record<string, unknown> = {}): Config {
  const unknown = Object.keys(overrides).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw unknownKey(unknown);
  const values: Record<string, unknown> = { ...base, ...overrides };
  const parsed = configSchema.safeParse(values);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    const key = String(path[0]);
    throw new InputError(`setting ${key} cannot be ${JSON.stringify(values[key])}: ${message.toLowerCase()}`);
  }
  checkCombination(parsed.data);
  return parsed.data;
}

export function resolveConfig(preset: string | undefined, overrides?: Record<string, unknown>): Config {
  const name = preset || DEFAULT_PRESET;
  if (!presetNames.includes(name)) {
    throw new InputError(`unknown preset ${JSON.stringify(name)}; the presets are ${presetNames.join(', ')}`);
  }
  return changeConfig(PRESETS[name], overrides);
}

/** Without what belonged to the model's own data set: its sample sizes, and extras that it did not learn from. */
function forNewData(config: Config): Config {
  const { fixedWeight, injectedWeight, injectedBugs } = config;
  return {
    ...config,
    maxTrain: null,
    maxValid: null,
    maxTest: null,
    fixedLines: fixedWeight > 0,
    injectedBugs: injectedWeight > 0 ? injectedBugs : 0,
  };
}

/**
 * The settings for fine-tuning a model. How to train comes from the preset or, without one, from `base` or
 * the parent. What the network is comes from the parent, and cannot be changed.
 */
export function fineTuningConfig(
  parent: Config,
  preset: string | undefined,
  overrides: Record<string, unknown>,
  base: Config = forNewData(parent),
): Config {
  const changed = MODEL_KEYS.find((key) => key in overrides && overrides[key] !== parent[key]);
  if (changed) throw new InputError(`${changed} must stay ${parent[changed]}, as in the model to fine-tune`);
  const inherited = Object.fromEntries(MODEL_KEYS.map((key) => [key, parent[key]]));
  return changeConfig({ ...(preset ? resolveConfig(preset) : base), ...inherited }, overrides);
}
