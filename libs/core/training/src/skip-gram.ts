import { decodeInstance, type EncoderShape } from '@faultline/encoding';
import { sigmoid } from '@faultline/network';
import type { Random } from '@faultline/random';
import type { InstanceSource } from './batches';

const WINDOW = 4;
const NEGATIVES = 4;
const RATE = 0.05;
const MAX_TOKENS = 2_000_000;
/** Tokens more frequent than this are thinned out. */
const COMMON_SHARE = 1e-3;

/** Instances from all over the split, as sequences of ids. */
function sampleText(
  train: InstanceSource,
  { channels, firstWordId }: EncoderShape,
  random: Random,
): number[][] {
  const sequences: number[][] = [];
  let tokens = 0;
  for (const index of random.shuffle(Array.from({ length: train.length }, (_, each) => each))) {
    for (const { tokenIds } of decodeInstance(train.read(index)).segments)
      sequences.push([...tokenIds].filter((id) => id >= firstWordId));
    if ((tokens += train.sizeOf(index) / (2 * channels)) > MAX_TOKENS) break;
  }
  return sequences;
}

/** word2vec's skip-gram with negative sampling (Mikolov et al. 2013), on the words of the train split. Changes `table`. */
export function learnEmbeddings(
  table: Float32Array,
  train: InstanceSource,
  shape: EncoderShape,
  random: Random,
): void {
  const width = table.length / shape.vocabularySize;
  const sequences = sampleText(train, shape, random);
  const counts = new Float64Array(shape.vocabularySize);
  for (const sequence of sequences) for (const id of sequence) counts[id]++;
  const total = counts.reduce((sum, count) => sum + count, 0);
  const noise = [...counts].flatMap((count, id) => new Array<number>(Math.round(count ** 0.75)).fill(id));
  const contexts = new Float32Array(table.length);

  const pull = (word: number, other: number, target: number, rate: number): void => {
    const [from, to] = [word * width, other * width];
    let dot = 0;
    for (let column = 0; column < width; column++) dot += table[from + column] * contexts[to + column];
    const step = rate * (target - sigmoid(dot));
    for (let column = 0; column < width; column++) {
      const context = contexts[to + column];
      contexts[to + column] += step * table[from + column];
      table[from + column] += step * context;
    }
  };
  sequences.forEach((sequence, done) => {
    const rate = RATE * (1 - done / sequences.length);
    const words = sequence.filter((id) => random.next() < Math.sqrt((COMMON_SHARE * total) / counts[id]));
    words.forEach((word, at) => {
      const reach = 1 + random.below(WINDOW);
      for (let near = Math.max(0, at - reach); near <= at + reach && near < words.length; near++) {
        if (near === at) continue;
        pull(word, words[near], 1, rate);
        for (let drawn = 0; drawn < NEGATIVES; drawn++) pull(word, random.pick(noise), 0, rate);
      }
    });
  });
}
