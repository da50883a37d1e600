import { maxAndMean } from '../ops/pooling';
import { recurIndependently } from '../ops/recurrence';
import { startsOf } from '../ops/sequences';
import { sequenceModel } from './sequence-model';

/** Over the longest sequence, a state may grow by this factor at most. */
const MAX_GROWTH = 2;

/** IndRNN (Li et al. 2018): each unit feeds back to itself alone, by a weight that is bounded so that it cannot explode. */
export const indrnn = sequenceModel((network, { x: embedded, lengths }) => {
  const { width, depth, maxTokens } = network.config;
  let x = embedded;
  for (let layer = 1; layer <= depth; layer++) {
    const feedback = network.boundedWeight(
      `indrnn${layer}/feedback`,
      [width],
      (random) => random.next(),
      MAX_GROWTH ** (1 / maxTokens),
    );
    // The paper normalises by batch, which would let the other rows change a score.
    x = network.normalise(
      `indrnn${layer}/norm`,
      recurIndependently(network.dense(`indrnn${layer}`, x, width), feedback, lengths),
    );
  }
  return maxAndMean(x, { starts: startsOf(lengths).slice(0, -1), lengths });
});
