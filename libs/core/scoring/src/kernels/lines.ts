import {
  type Blueprint,
  CONVOLUTION_WIDTH,
  embeddingTableOf,
  layOutFeatures,
  layOutTokens,
  type Parameters,
  type ScoreMembers,
  type Spans,
  zeros,
} from '@faultline/network';
import { BLOCK, columnsOf, LANES, type Layer, type Matrix, SimdLayers, type Terms } from './layers';

/** Beyond this, the convolved embeddings would take more memory than the speed is worth. */
const MAX_TABLE_FLOATS = 2 ** 26;

interface Member {
  firstConvolution: Layer;
  laterConvolutions: Layer[];
  line: Layer;
  /** Forwards, then backwards. */
  directions: { input: Layer; recurrent: Layer }[];
  hidden: Layer;
  output: Layer;
}

interface Inputs {
  ids: Terms;
  /** Each line's rows of the last convolution. */
  spans: Spans;
  /** Each line's pooled tokens, which a member fills in, then its features. */
  lines: Matrix;
  linesPerSegment: number[];
}

function loadMember(simd: SimdLayers, { config, shape }: Blueprint, parameters: Parameters): Member {
  const { width, depth, embeddingSize } = config;
  const weightsOf = (name: string, ...size: number[]): [kernel: Float32Array, bias: Float32Array] => [
    parameters.get(`${name}/kernel`, size, zeros),
    parameters.get(`${name}/bias`, size.slice(-1), zeros),
  ];
  const firstConvolution = simd.embeddingConvolution(
    embeddingTableOf(parameters, config, shape),
    embeddingSize,
    ...weightsOf('convolution1', CONVOLUTION_WIDTH, embeddingSize, width),
  );
  const laterConvolutions = Array.from({ length: depth - 1 }, (_, layer) =>
    simd.layer(...weightsOf(`convolution${layer + 2}`, CONVOLUTION_WIDTH, width, width)),
  );
  return {
    firstConvolution,
    laterConvolutions,
    line: simd.layer(...weightsOf('line', 2 * width + shape.lineFeatures, width)),
    directions: ['forwards', 'backwards'].map((direction) => {
      const [kernel, bias] = weightsOf(`function/${direction}`, width + width / 2, 2 * width);
      return {
        input: simd.layer(kernel.subarray(0, width * bias.length), bias),
        recurrent: simd.layer(kernel.subarray(width * bias.length), bias),
      };
    }),
    hidden: simd.layer(...weightsOf('hidden', 2 * width, width)),
    output: simd.layer(...weightsOf('output', width, 1)),
  };
}

function logitsOf(simd: SimdLayers, member: Member, width: number, inputs: Inputs): Float32Array {
  const { lines } = inputs;
  const { rows } = lines;
  const shortened = (x: { rows: number }): number => x.rows - CONVOLUTION_WIDTH + 1;
  const tokens = simd.apply(member.firstConvolution, inputs.ids, simd.matrix(shortened(inputs.ids), width));
  // The terms are a copy, so each convolution can overwrite its input.
  for (const layer of member.laterConvolutions) {
    simd.scoped(() => simd.apply(layer, simd.nonZeros(tokens), { ...tokens, rows: shortened(tokens) }));
    tokens.rows = shortened(tokens);
  }
  simd.maxAndMean(tokens, inputs.spans, lines);

  const joined = simd.matrix(rows, 2 * width);
  const alone = simd.nonZeros(simd.apply(member.line, simd.nonZeros(lines), columnsOf(joined, 0, width)));
  const gates = simd.matrix(rows, 2 * width);
  member.directions.forEach(({ input, recurrent }, direction) => {
    simd.apply(input, alone, gates, -Infinity);
    const states = columnsOf(joined, width + (direction * width) / 2, width / 2);
    simd.lstm(recurrent, gates, inputs.linesPerSegment, direction === 1, states);
  });

  const hidden = simd.apply(member.hidden, simd.nonZeros(joined), simd.matrix(rows, width));
  const output = simd.apply(member.output, simd.nonZeros(hidden), simd.matrix(rows, BLOCK), -Infinity);
  const blocks = simd.floatsAt(output.address, rows * BLOCK);
  return new Float32Array(rows).map((_, row) => blocks[row * BLOCK]);
}

export const hasKernels = ({ architecture }: Blueprint['config']): boolean => architecture === 'lines';

export const fitsKernels = ({ config: { width }, shape }: Blueprint, members: number): boolean =>
  width % BLOCK === 0 && members * shape.vocabularySize * CONVOLUTION_WIDTH * width <= MAX_TABLE_FLOATS;

/** The architecture `lines`, for scoring. A test holds the two to the same logits. */
export function linesOnSimd(blueprint: Blueprint, parameters: Parameters[]): ScoreMembers | undefined {
  const { config, shape } = blueprint;
  const { width, depth } = config;
  if (!fitsKernels(blueprint, parameters.length)) return undefined;
  const simd = new SimdLayers();
  const members = parameters.map((each) => loadMember(simd, blueprint, each));
  const featureColumns = Math.ceil(shape.lineFeatures / LANES) * LANES;
  return (segments) =>
    simd.scoped(() => {
      const { ids, lines: spans } = layOutTokens(blueprint, segments);
      const lines = simd.matrix(spans.starts.length, 2 * width + featureColumns);
      simd.fill(
        columnsOf(lines, 2 * width, featureColumns),
        layOutFeatures(blueprint, segments),
        shape.lineFeatures,
      );
      const inputs: Inputs = {
        ids: simd.ids(ids, shape.channels),
        // Each convolution drops a row of padding from both ends.
        spans: { ...spans, starts: spans.starts.map((start) => start - depth) },
        lines,
        linesPerSegment: segments.map(({ lineLengths }) => lineLengths.length),
      };
      return members.map((member) => simd.scoped(() => logitsOf(simd, member, width, inputs)));
    });
}
