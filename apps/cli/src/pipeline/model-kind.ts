import type { Settings } from '@faultline/config';
import { kindOf } from '@faultline/errors';
import type { CheckpointManifest } from '@faultline/network';
import type { Settings as RequestedSettings } from '@faultline/proto';
import { InferenceServiceService } from '@faultline/proto/services';
import { connect } from '@faultline/rpc';
import { connectStorage, ModelRegistry } from '@faultline/storage';

async function manifestOf(model: string, settings: Settings): Promise<CheckpointManifest> {
  if (!settings.inferenceAddress)
    return (await new ModelRegistry((await connectStorage(settings)).store).describe(model || settings.model))
      .manifest;
  const inference = connect(settings.inferenceAddress, settings);
  const { manifest } = await inference
    .call(InferenceServiceService.getModel, { model })
    .finally(() => inference.close());
  return manifest as CheckpointManifest;
}

/** A model that is not known here may be known to the services, which otherwise say so themselves. */
export function namesLanguageModel(model: string, settings: Settings): Promise<boolean> {
  return manifestOf(model, settings).then(
    ({ config }) => config.encoder === 'language',
    (error: unknown) =>
      ['not-found', 'unavailable'].includes(kindOf(error)) ? false : Promise.reject(error),
  );
}

/** Whether the settings are those of a language model, whose splits need no labels. */
export async function asksForLanguageModel(
  { preset, overrides }: RequestedSettings,
  settings: Settings,
): Promise<boolean> {
  const { init, encoder = preset }: Record<string, unknown> = overrides ?? {};
  if (encoder === 'language') return true;
  return typeof init === 'string' && namesLanguageModel(init, settings);
}
