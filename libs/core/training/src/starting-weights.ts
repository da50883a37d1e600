import { type Arrays, copyArrays, embeddingTableOf, membersOf, Parameters } from '@faultline/network';
import { Random } from '@faultline/random';
import type { TrainingRun } from './run';
import { learnEmbeddings } from './skip-gram';

/** The weights that a member has before its first step. The rest are drawn at random when they are first used. */
export function startingWeights(
  { config, shape, train, initial, wordVectors = [] }: TrainingRun,
  member: number,
  seed: string,
): Arrays {
  if (initial) {
    const members = membersOf(initial);
    return copyArrays(members[member % members.length]);
  }
  const parameters = new Parameters(new Map(), seed);
  if (config.embeddings === 'random') return parameters.arrays;
  const table = embeddingTableOf(parameters, config, shape);
  if (config.embeddings === 'corpus') learnEmbeddings(table, train, shape, new Random(seed, 'skip-gram'));
  else for (const { id, values } of wordVectors) table.set(values, id * config.embeddingSize);
  return parameters.arrays;
}
