import type { Config } from '@faultline/config';
import type { Spool } from '@faultline/disk';
import type { Encoder } from '@faultline/encoding';
import { InputError } from '@faultline/errors';
import { WordVector } from '@faultline/proto';

/** Pre-trained embeddings that a client sent. They wait on disk until there is a vocabulary to match them to. */
export class WordVectors {
  constructor(
    private readonly config: Config,
    private readonly spool: Spool,
  ) {}

  add(vector: WordVector): void {
    const { embeddings, embeddingSize } = this.config;
    if (embeddings !== 'file')
      throw new InputError('word vectors were given, but the setting embeddings is not "file"');
    if (vector.values.length !== embeddingSize || !vector.values.every(Number.isFinite)) {
      throw new InputError(
        `word vector ${this.spool.length + 1} has ${vector.values.length} numbers, but embeddingSize is ${embeddingSize}`,
      );
    }
    this.spool.append(WordVector.encode(vector).finish());
  }

  /** Those of the encoder's words, with their ids. */
  async *matching(encoder: Encoder, warnings: string[]): AsyncGenerator<Uint8Array> {
    if (this.spool.length === 0)
      throw new InputError('embeddings=file needs word vectors: give --embeddings FILE');
    const ids = new Set<number>();
    for (let index = 0; index < this.spool.length; index++) {
      const vector = WordVector.decode(this.spool.read(index));
      const id = encoder.idOfWord(vector.word);
      if (id !== undefined && !ids.has(id) && ids.add(id))
        yield WordVector.encode({ ...vector, id }).finish();
    }
    if (ids.size === 0)
      throw new InputError(`none of the ${this.spool.length} word vectors is for a word of the train split`);
    const words = encoder.shape.vocabularySize - encoder.shape.firstWordId;
    if (ids.size < words)
      warnings.push(
        `${ids.size} of the vocabulary's ${words} words have a vector; the others start at random`,
      );
  }
}
