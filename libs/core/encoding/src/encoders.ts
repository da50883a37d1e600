import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { DataConfig } from '@faultline/config';
import { checkFormatVersion } from '@faultline/errors';
import { lex } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import type { Corpus, Encoder, EncoderKind } from './encoder';
import { languageKind } from './language/fit';
import { linesKind } from './lines/fit';
import { sequenceKind } from './sequence/fit';

const ENCODER_FORMAT_VERSION = 1;
const MAX_ENCODER_BYTES = 256 * 1024 * 1024;

const KINDS: Record<DataConfig['encoder'], EncoderKind> = {
  sequence: sequenceKind,
  lines: linesKind,
  language: languageKind,
};

export function fitEncoder(config: DataConfig, train: Corpus, valid: Corpus): Promise<Encoder> {
  return KINDS[config.encoder].fit(config, train, valid);
}

export function saveEncoder(kind: DataConfig['encoder'], { state }: Encoder): Buffer {
  const json = JSON.stringify({ formatVersion: ENCODER_FORMAT_VERSION, kind, state });
  return brotliCompressSync(json, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } });
}

export function loadEncoder(bytes: Buffer): Encoder {
  const json = brotliDecompressSync(bytes, { maxOutputLength: MAX_ENCODER_BYTES }).toString();
  const saved = JSON.parse(json) as { formatVersion: number; kind: DataConfig['encoder']; state: never };
  checkFormatVersion('the encoder', saved.formatVersion, ENCODER_FORMAT_VERSION);
  return KINDS[saved.kind].restore(saved.state);
}

/** A text's tokens before any vocabulary is applied. Without an encoder, one is fitted on the text alone. */
export async function previewTokens(text: string, config: DataConfig, trained?: Encoder): Promise<string[]> {
  const corpus = {
    async *read(): AsyncGenerator<DataRecord> {
      yield DataRecord.create({ row: { instance: text } });
    },
  };
  return (trained ?? (await sequenceKind.fit(config, corpus, corpus))).spell(lex(text, true));
}
