import type { Tensor2D } from '../backend/tf';
import type { Network } from '../network/network';
import type { Architecture } from './architecture';
import { classify, embedSegments } from './sequence-model';

function summarise(network: Network, level: string, input: Tensor2D, lengths: number[]): Tensor2D {
  const { width, depth } = network.config;
  let x = input;
  for (let layer = 1; layer <= depth; layer++)
    x = network.biLstm(`${level}${layer}`, x, lengths, Math.ceil(width / 2));
  return network.attend(`${level}/attention`, x, lengths);
}

/** Hierarchical attention (Yang et al. 2016): tokens to lines, lines to a row. It has LSTMs where the paper has GRUs. */
export const han: Architecture = {
  encoder: 'sequence',
  problemWith: ({ layout }) => (layout === 'lines' ? undefined : 'it needs layout=lines'),
  forward(network, segments) {
    const { x, lengths } = embedSegments(network, segments);
    const lines = summarise(network, 'tokens', x, lengths);
    return classify(
      network,
      summarise(
        network,
        'lines',
        lines,
        segments.map(({ lineLengths }) => lineLengths.length),
      ),
      segments,
    );
  },
};
