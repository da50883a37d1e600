import { kindOf } from '@faultline/errors';
import type { CheckpointManifest } from '@faultline/network';
import type { Settings as RequestedSettings } from '@faultline/proto';

/** An empty name means the default model. */
export type ManifestLookup = (model: string) => Promise<CheckpointManifest>;

/** A model that is not known here may be known to the services, which otherwise say so themselves. */
export function namesLanguageModel(model: string, manifestOf: ManifestLookup): Promise<boolean> {
  return manifestOf(model).then(
    ({ config }) => config.encoder === 'language',
    (error: unknown) =>
      ['not-found', 'unavailable'].includes(kindOf(error)) ? false : Promise.reject(error),
  );
}

/** Whether the settings are those of a language model, whose splits need no labels. */
export async function asksForLanguageModel(
  { preset, overrides }: RequestedSettings,
  manifestOf: ManifestLookup,
): Promise<boolean> {
  const { init, encoder = preset }: Record<string, unknown> = overrides ?? {};
  if (encoder === 'language') return true;
  return typeof init === 'string' && namesLanguageModel(init, manifestOf);
}
