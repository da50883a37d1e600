import { serveTasks } from '@faultline/concurrency';
import type { Config } from '@faultline/config';
import { loadEncoder, previewTokens } from '@faultline/encoding';
import { InputError } from '@faultline/errors';

export interface TokenizeTask {
  text: string;
  config: Config;
  inherited?: Buffer;
}

const MAX_REPLY_BYTES = 4_000_000;
/** A field's tag and length. */
const BYTES_AROUND_TOKEN = 2;

async function tokenize({ text, config, inherited }: TokenizeTask): Promise<string[]> {
  const tokens = await previewTokens(text, config, inherited && loadEncoder(inherited));
  const bytes = Buffer.byteLength(tokens.join('')) + BYTES_AROUND_TOKEN * tokens.length;
  if (bytes > MAX_REPLY_BYTES) {
    throw new InputError(
      `the text gives ${bytes} bytes of tokens, and a reply has at most ${MAX_REPLY_BYTES}: send it in parts`,
    );
  }
  return tokens;
}

serveTasks({ run: (tasks: TokenizeTask[]) => Promise.all(tasks.map(tokenize)) });
