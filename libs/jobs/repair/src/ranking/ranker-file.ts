import { readFile } from 'node:fs/promises';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { checkFormatVersion, describeFileError, InputError } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { packArrays, unpackArrays } from '@faultline/network/checkpoint';
import type { Rule } from '../edits/rules';
import { WEIGHTS } from './network';

const RANKER_FORMAT_VERSION = 1;
const MAX_BYTES = 256 * 2 ** 20;
const NETWORKS = ['first', 'second'] as const;

/** All that is learned from fixes. */
export interface Ranker {
  rules: Rule[];
  /** The tokens that many projects use. */
  common: string[];
  /** Orders all candidates. */
  first: Float32Array;
  /** Orders the best of them again, with the language model's closer look. */
  second: Float32Array;
}

type Note = Pick<Ranker, 'rules' | 'common'> & { rankerVersion: number };

export function packRanker({ rules, common, ...networks }: Ranker): Buffer {
  const arrays = new Map(NETWORKS.map((name) => [name, { shape: [WEIGHTS], values: networks[name] }]));
  const note: Note = { rankerVersion: RANKER_FORMAT_VERSION, rules, common };
  const packed = packArrays(arrays, { precision: 'bfloat16', note });
  return brotliCompressSync(packed, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } });
}

export async function readRanker(path = installedPath('models', 'ranker.bin.br')): Promise<Ranker> {
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  });
  const notOne = (cause?: unknown): InputError =>
    new InputError(`${path} is damaged, or is not a ranker that "faultline learn-fixes" wrote`, { cause });
  let unpacked: ReturnType<typeof unpackArrays>;
  try {
    unpacked = unpackArrays(brotliDecompressSync(bytes, { maxOutputLength: MAX_BYTES }), path);
  } catch (cause) {
    throw notOne(cause);
  }
  const { rankerVersion, rules, common } = (unpacked.note ?? {}) as Note;
  checkFormatVersion(path, rankerVersion, RANKER_FORMAT_VERSION);
  const [first, second] = NETWORKS.map((name) => unpacked.arrays.get(name)?.values);
  if (first?.length !== WEIGHTS || second?.length !== WEIGHTS) throw notOne();
  return { rules, common, first, second };
}
