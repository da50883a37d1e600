import { loadEncoder, previewTokens } from '@faultline/encoding';
import { InputError } from '@faultline/errors';
import { type TokenizerServiceServer, TokenizerServiceService } from '@faultline/proto/services';
import { clientStreaming, type ServiceFactory, unary } from '@faultline/rpc';
import { checkStorage } from '@faultline/storage';
import { encodeDataset, planOf } from './encode-dataset';

const MAX_TEXT_LENGTH = 1_000_000;

export const createTokenizer: ServiceFactory = async (context) => {
  const implementation: TokenizerServiceServer = {
    encodeDataset: clientStreaming((requests, signal) => encodeDataset(requests, context, signal)),
    tokenize: unary(async ({ text, settings }) => {
      if (text.length > MAX_TEXT_LENGTH)
        throw new InputError(`a text has at most ${MAX_TEXT_LENGTH} characters`);
      const { config, inherited } = await planOf(
        { preset: settings?.preset || 'baseline', overrides: settings?.overrides },
        context.storage,
      );
      return { tokens: await previewTokens(text, config, inherited && loadEncoder(inherited)) };
    }),
  };
  return {
    definition: TokenizerServiceService,
    implementation,
    checkReady: () => checkStorage(context.storage),
  };
};
