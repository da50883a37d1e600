import type { Settings } from '@faultline/config';
import type { CheckpointManifest } from '@faultline/network';
import type { ManifestLookup } from '@faultline/pipeline';
import { InferenceServiceService } from '@faultline/proto/services';
import { connect } from '@faultline/rpc';
import { connectStorage, ModelRegistry } from '@faultline/storage';

/** Asks the inference service if the settings name one, and otherwise the store. */
export function manifestLookup(settings: Settings): ManifestLookup {
  return async (model) => {
    if (!settings.inferenceAddress) {
      const registry = new ModelRegistry((await connectStorage(settings)).store);
      return (await registry.describe(model || settings.model)).manifest;
    }
    const inference = connect(settings.inferenceAddress, settings);
    const { manifest } = await inference
      .call(InferenceServiceService.getModel, { model })
      .finally(() => inference.close());
    return manifest as CheckpointManifest;
  };
}
