import { tf } from '../backend/tf';
import { finalStates, sequenceModel } from './sequence-model';

/** The classic model: stacked BiLSTMs, the last of half the width, whose final states feed one dense layer. */
export const bilstm = sequenceModel((network, { x: embedded, lengths }) => {
  const { width, depth } = network.config;
  let x = embedded;
  for (let layer = 1; layer < depth; layer++)
    x = tf.concat(network.biLstm(`lstm${layer}`, x, lengths, width), 1);
  return finalStates(network.biLstm(`lstm${depth}`, x, lengths, Math.ceil(width / 2)), lengths);
});
