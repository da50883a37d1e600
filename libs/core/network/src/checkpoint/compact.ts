import { packArrays, unpackArrays } from './array-file';
import { type Checkpoint, createCheckpoint } from './checkpoint';

/** What scoring and fine-tuning need, with the weights rounded to 16 bits. */
export function compactCheckpoint({ manifest, files }: Checkpoint): Checkpoint {
  const { arrays } = unpackArrays(files['weights.bin'], 'the weights');
  return createCheckpoint(manifest, {
    'weights.bin': packArrays(arrays, { precision: 'bfloat16' }),
    'encoder.json.br': files['encoder.json.br'],
  });
}
