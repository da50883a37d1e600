import { resolveConfig } from '@faultline/config';
import { previewTokens } from '@faultline/encoding';
import { checkStorage } from '@faultline/platform';
import { clientStreaming, type ServiceFactory, unary } from '@faultline/platform/grpc';
import { type TokenizerServiceServer, TokenizerServiceService } from '@faultline/proto/services';
import { encodeDataset } from './encode-dataset';

export const createTokenizer: ServiceFactory = async (context) => {
  const implementation: TokenizerServiceServer = {
    encodeDataset: clientStreaming((requests, signal) => encodeDataset(requests, context, signal)),
    tokenize: unary(async ({ text, settings }) => {
      resolveConfig(settings?.preset, settings?.overrides);
      return { tokens: previewTokens(text) };
    }),
  };
  return {
    definition: TokenizerServiceService,
    implementation,
    checkReady: () => checkStorage(context.storage),
  };
};
