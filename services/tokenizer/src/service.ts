import { WorkerPool } from '@faultline/concurrency';
import { InputError } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { type TokenizerServiceServer, TokenizerServiceService } from '@faultline/proto/services';
import { clientStreaming, type ServiceFactory, unary } from '@faultline/rpc';
import { checkStorage } from '@faultline/storage';
import { createDatasetEncoder, planOf } from './encode-dataset';
import type { TokenizeTask } from './tokenize-worker';

const MAX_TEXT_LENGTH = 1_000_000;
/** Learning merges from a character, against scoring it. */
const BYTE_PAIR_COST = 4;

export const createTokenizer: ServiceFactory = async (context) => {
  const pool = new WorkerPool<TokenizeTask, string[]>({
    path: installedPath('dist', 'tokenize-worker.js'),
    width: context.settings.threads,
    hasSpare: !context.privateId,
  });
  pool.warm();
  const implementation: TokenizerServiceServer = {
    encodeDataset: clientStreaming(createDatasetEncoder(context)),
    tokenize: unary(async ({ text, settings }, signal, caller) => {
      if (text.length > MAX_TEXT_LENGTH)
        throw new InputError(`a text has at most ${MAX_TEXT_LENGTH} characters`);
      const { config, inherited } = await planOf(
        { preset: settings?.preset || 'baseline', overrides: settings?.overrides },
        context.storage,
      );
      const cost = text.length * (config.tokens === 'bpe' ? BYTE_PAIR_COST : 1);
      const [tokens] = await pool.run([{ text, config, inherited }], { cost, signal, caller });
      return { tokens };
    }),
  };
  return {
    definition: TokenizerServiceService,
    implementation,
    checkReady: () => checkStorage(context.storage),
    stop: async () => pool.stop(),
  };
};
