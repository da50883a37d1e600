import type { Config } from '@faultline/config';
import { InputError } from '@faultline/errors';
import type { Architecture } from './architecture';
import { bilstm } from './bilstm';
import { ffAttention } from './ff-attention';
import { han } from './han';
import { indrnn } from './indrnn';
import { language } from './language';
import { lines } from './lines/lines';
import { ngram } from './ngram';
import { transformer } from './transformer';

const ARCHITECTURES = new Map<string, Architecture>([
  ['bilstm', bilstm],
  ['lines', lines],
  ['ngram', ngram],
  ['han', han],
  ['indrnn', indrnn],
  ['ff-attention', ffAttention],
  ['transformer', transformer],
  ['language', language],
]);

/** Throws unless the settings name an architecture and suit it. */
export function architectureOf(config: Config): Architecture {
  const architecture = ARCHITECTURES.get(config.architecture);
  if (!architecture) {
    const known = [...ARCHITECTURES.keys()].join(', ');
    throw new InputError(
      `unknown architecture ${JSON.stringify(config.architecture)}; the architectures are ${known}`,
    );
  }
  const problem =
    architecture.encoder === config.encoder
      ? architecture.problemWith?.(config)
      : `it needs encoder=${architecture.encoder}, not ${config.encoder}`;
  if (problem)
    throw new InputError(`the settings do not suit architecture ${config.architecture}: ${problem}`);
  return architecture;
}
