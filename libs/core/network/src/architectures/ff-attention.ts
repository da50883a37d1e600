import { sequenceModel } from './sequence-model';

/** Feed-forward attention (Raffel and Ellis 2015): a weighted mean of tokens that are each read alone. */
export const ffAttention = sequenceModel(
  (network, { x: embedded, lengths }) => {
    let x = embedded;
    for (let layer = 1; layer <= network.config.depth; layer++)
      x = network.dense(`token${layer}`, x, network.config.width, 'relu');
    return network.attend('attention', x, lengths);
  },
  ({ zones, layout, context }) =>
    zones || layout === 'separate' || context === 'none'
      ? undefined
      : 'it ignores order, so it needs zones=true or layout=separate to tell the line from its context',
);
