import type { SharedOptions } from '@faultline/api';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { checkOutputs } from '../outputs/check-outputs';
import { fileUseOf } from '../outputs/file-use';

export interface CommonOptions extends Pick<SharedOptions, 'home' | 'backend'> {
  format: string;
}

export function wholeNumber(min: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min}.`);
  };
}

export function fraction(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 1.');
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

interface CommandPlan {
  summary: string;
  example: string;
  formats?: string[];
  /** Whether it touches stored models or data, or runs a model. */
  usesHome?: boolean;
  isDefault?: boolean;
}

/** Adds a command with the options that all share. */
export function addCommand(parent: Command, signature: string, plan: CommandPlan): Command {
  const { summary, example, formats = ['text', 'json'], usesHome = true, isDefault } = plan;
  const command = parent
    .command(signature, { isDefault })
    .description(summary)
    .addHelpText('after', `\nExample:\n  faultline ${example}`);
  if (formats.length > 0)
    command.addOption(new Option('--format <format>', 'output format').choices(formats).default(formats[0]));
  if (!usesHome) return command;
  return command
    .option(
      '--home <folder>',
      'where Faultline keeps your models, data sets, reports and caches (FAULTLINE_HOME)',
    )
    .addOption(
      new Option(
        '--backend <backend>',
        'what runs a neural network: native TensorFlow is faster and needs "faultline setup", wasm works everywhere, and auto takes native if it is installed (FAULTLINE_BACKEND)',
      ).choices(['auto', 'native', 'wasm']),
    );
}

export function addSplitOptions(command: Command): Command {
  return addReaderOptions(command)
    .option('--train <files...>', 'labelled rows or files to learn from; for a language model, any Java')
    .option('--valid <files...>', 'to choose the best checkpoint and the threshold')
    .option('--test <files...>', 'to report on')
    .option('--embeddings <file>', 'word vectors to start from, as word2vec or GloVe text');
}

export function addLimitOption(command: Command): Command {
  return command.option('--limit <n>', 'sample at most this many records a split', wholeNumber(1));
}

export function addConfigOptions(command: Command): Command {
  return command
    .option('--preset <name>', 'settings that ship with Faultline (see docs/train/training.md)')
    .option('--config <file>', 'a JSON file of settings, applied over the preset')
    .option('--set <key=value>', 'one setting, applied last; repeatable', repeatable)
    .option('--init <model>', 'fine-tune this model');
}

/** A command's code, and all that it needs, is loaded only when it runs. None runs if it would write over an input. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<void>>,
): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const command = args.at(-1) as Command;
    await checkOutputs(await fileUseOf(command.name(), command.args, command.opts()));
    return (await load())(...(args as Args));
  };
}

export const SPLIT_SHARE = 0.15;

export function addReaderOptions(command: Command): Command {
  return command
    .option('--skip-bad', 'count bad records and write them to a rejects file, instead of stopping')
    .option('--rejects <file>', 'where they go (default: rejects.jsonl)')
    .option(
      '--encoding <name>',
      'of text files that are not Unicode, such as windows-1251 (default: guessed)',
    );
}

export function addMiningOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--pattern <regex>', "what a fix's message matches, in any case").conflicts('commits'),
    )
    .option('--commits <file>', 'the fixes, one commit a line')
    .option('--max-files <n>', 'a commit that changes more Java files is sweeping', wholeNumber(1), 8)
    .option('--max-lines <n>', 'a commit with more buggy lines is sweeping', wholeNumber(1), 20)
    .option('--include-tests', 'label test files too')
    .option('--include-merges', 'label the rest of a merge whose branch has a fix of its own')
    .option('--include-reverts', 'let reverts count as fixes');
}
