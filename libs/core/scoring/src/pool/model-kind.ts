import { InputError } from '@faultline/errors';
import type { Checkpoint } from '@faultline/network';
import { isLanguageModel } from '../language/language-model';

export function checkModelKind(
  wanted: 'lines' | 'language',
  reference: string,
  { manifest }: Pick<Checkpoint, 'manifest'>,
): void {
  if (isLanguageModel(manifest.config) === (wanted === 'language')) return;
  throw new InputError(
    wanted === 'language'
      ? `${reference} scores lines, and is no language model: train one with --preset language`
      : `${reference} is a language model, and scores no lines: use it with "faultline complete"`,
  );
}
