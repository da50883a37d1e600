import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { loadGradients } from '../backend/gradients';
import { onEachBackend } from '../backend/each-backend.test-support';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { convolve } from './convolution';
import { dropout } from './dropout';
import { embed } from './embedding';
import { dense } from './linear';
import { normaliseRows } from './normalise';
import { attentionPool, maxAndMean } from './pooling';
import { recurIndependently } from './recurrence';
import { indexesOf, takeRows } from './rows';
import { selfAttention } from './self-attention';
import { startsOf } from './sequences';
import { segmentLogSumExp, softplus } from './softmax';

const random = new Random('ops');
const noise = (...shape: number[]) =>
  tf.tensor(
    Float32Array.from({ length: shape.reduce((a, b) => a * b) }, () => random.next() - 0.5),
    shape,
  );

/** The plain version uses TensorFlow.js's own operations and gradients only. */
function expectSame(ours: (...inputs) => Tensor, plain: (...inputs) => Tensor, inputs: Tensor[]) {
  loadGradients();
  const before = tf.memory().numTensors;
  tf.tidy(() => {
    const upstream = noise(...plain(...inputs).shape);
    const [actual, expected] = [ours, plain].map((op) => {
      const { value, grads } = tf.valueAndGrads(op)(inputs, upstream);
      return [value, ...grads];
    });
    actual.forEach((tensor, index) => {
      expect(tensor.shape).toEqual(expected[index].shape);
      expect(tf.max(tf.abs(expected[index])).dataSync()[0]).toBeGreaterThan(1e-3);
      expect(tf.max(tf.abs(tf.sub(tensor, expected[index]))).dataSync()[0]).toBeLessThan(2e-5);
    });
  });
  expect(tf.memory().numTensors).toBe(before);
}

function plainLstm(x, kernel, bias, lengths: number[], backwards: boolean) {
  const rows = [];
  lengths.forEach((length, sequence) => {
    let hidden = tf.zeros([1, bias.size / 4]);
    let cell = hidden;
    for (let step = 0; step < length; step++) {
      const row = startsOf(lengths)[sequence] + (backwards ? length - 1 - step : step);
      const gates = tf.add(tf.matMul(tf.concat([tf.slice(x, [row, 0], [1, -1]), hidden], 1), kernel), bias);
      const [input, forget, candidate, output] = tf.split(gates, 4, 1);
      cell = tf.add(tf.mul(tf.sigmoid(forget), cell), tf.mul(tf.sigmoid(input), tf.tanh(candidate)));
      rows[row] = hidden = tf.mul(tf.sigmoid(output), tf.tanh(cell));
    }
  });
  return tf.concat(rows);
}

onEachBackend(() => {
  it.each([[[4, 1, 6]], [[30, 2, 1, 2, 9]], [[1]]])(
    'the BiLSTM matches plain ones for lengths %j',
    (lengths) => {
      expectSame(
        (x, kernel, bias, otherKernel, otherBias) =>
          kernels().biLstm(x, lengths, [
            { kernel, bias },
            { kernel: otherKernel, bias: otherBias },
          ]),
        (x, kernel, bias, otherKernel, otherBias) =>
          tf.concat(
            [plainLstm(x, kernel, bias, lengths, false), plainLstm(x, otherKernel, otherBias, lengths, true)],
            1,
          ),
        [noise(startsOf(lengths).at(-1), 5), noise(8, 12), noise(12), noise(8, 12), noise(12)],
      );
    },
  );

  it('the dense layer matches a plain one', () => {
    expectSame(
      (x, kernel, bias) => dense(x, kernel, bias, 'relu'),
      (x, kernel, bias) => tf.relu(tf.add(tf.matMul(x, kernel), bias)),
      [noise(7, 5), noise(5, 3), noise(3)],
    );
  });

  it('the convolution matches products of shifted rows', () => {
    const shifted = (x, by: number) =>
      tf.slice(
        tf.pad(x, [
          [1, 1],
          [0, 0],
        ]),
        [by, 0],
        [x.shape[0], -1],
      );
    expectSame(
      convolve,
      (x, kernel, bias) =>
        tf.relu(
          tf.add(
            tf.matMul(
              tf.concat(
                [0, 1, 2].map((by) => shifted(x, by)),
                1,
              ),
              tf.reshape(kernel, [15, 4]),
            ),
            bias,
          ),
        ),
      [noise(9, 5), noise(3, 5, 4), noise(4)],
    );
  });

  it('pooling matches max and mean', () => {
    const spans = { starts: [1, 4, 5], lengths: [3, 1, 2] };
    const pool = (part) => tf.concat([tf.max(part, 0, true), tf.mean(part, 0, true)], 1);
    expectSame(
      (x) => maxAndMean(x, spans),
      (x) =>
        tf.concat(
          spans.starts.map((start, span) => pool(tf.slice(x, [start, 0], [spans.lengths[span], -1]))),
        ),
      [noise(8, 3)],
    );
  });

  it('an embedding look-up matches a product with counts of ids', () => {
    const ids = Uint16Array.of(0, 0, 3, 1, 3, 3, 0, 4, 0, 0);
    const counts = tf.tensor2d(
      [0, 1, 2, 3, 4].map((token) =>
        [0, 1, 2, 3, 4].map((id) =>
          id ? ids.slice(2 * token, 2 * token + 2).filter((each) => each === id).length : 0,
        ),
      ),
    );
    const lookUp = (table) =>
      embed(ids, { channels: 2, vocabularySize: 5 }, (rows) => takeRows(table, indexesOf(rows)));
    expectSame(lookUp, (table) => tf.matMul(counts, table), [noise(5, 6)]);
  });

  const lengths = [2, 7, 1, 5];
  const eachSequence = (x, op) => tf.concat(tf.split(x, lengths).map(op));

  it('attention pooling matches a softmax', () => {
    expectSame(
      (x, importance) => attentionPool(x, importance, lengths),
      (x, importance) =>
        eachSequence(x, (rows, index) =>
          tf.matMul(tf.softmax(tf.reshape(tf.split(importance, lengths)[index], [1, -1])), rows),
        ),
      [noise(15, 3), noise(15, 1)],
    );
  });

  it('self-attention matches one sequence and one head at a time', () => {
    const attend = (rows) => {
      const parts = tf.split(rows, 6, 1);
      const head = (index: number) =>
        tf.matMul(
          tf.softmax(tf.mul(tf.matMul(parts[index], parts[2 + index], false, true), 3 ** -0.5)),
          parts[4 + index],
        );
      return tf.concat([head(0), head(1)], 1);
    };
    expectSame(
      (x) => selfAttention(x, lengths, 2),
      (x) => eachSequence(x, attend),
      [noise(15, 18)],
    );
  });

  it('the independent recurrence matches a loop', () => {
    const loop = (rows, feedback) => {
      let state = tf.zeros([1, 3]);
      return tf.concat(
        [...Array(rows.shape[0]).keys()].map(
          (row) => (state = tf.relu(tf.add(tf.slice(rows, row, 1), tf.mul(state, feedback)))),
        ),
      );
    };
    expectSame(
      (x, feedback) => recurIndependently(x, feedback, lengths),
      (x, feedback) => eachSequence(x, (rows) => loop(rows, feedback)),
      [noise(15, 3), noise(3)],
    );
  });

  it('normalising matches its formula', () => {
    expectSame(
      normaliseRows,
      (x, gain) => tf.mul(tf.mul(x, tf.rsqrt(tf.add(tf.mean(tf.square(x), 1, true), 1e-5))), gain),
      [noise(6, 4), noise(4)],
    );
  });

  it('rows that tie for the maximum share its gradient', () => {
    const slopes = tf.tidy(() =>
      tf
        .grad((x: Tensor2D) => maxAndMean(x, { starts: [0], lengths: [3] }))(
          tf.tensor2d([[2], [1], [2]]),
          tf.tensor2d([[1, 0]]),
        )
        .dataSync(),
    );
    expect([...slopes]).toEqual([0.5, 0, 0.5]);
  });

  it('the log of summed exponentials and softplus match their formulas, and do not overflow', () => {
    expectSame(
      (x) => segmentLogSumExp(x, indexesOf([0, 0, 1, 1, 1]), 2),
      (x) => tf.concat(tf.split(x, [2, 3]).map((rows) => tf.logSumExp(rows, 0, true))),
      [noise(5, 1)],
    );
    expectSame(softplus, (x) => tf.log(tf.add(tf.exp(x), 1)), [noise(5, 1)]);
    tf.tidy(() => {
      const large = tf.tensor2d([[500], [-500]]);
      expect([...softplus(large).dataSync()]).toEqual([500, expect.closeTo(0)]);
      expect([...segmentLogSumExp(large, indexesOf([0, 0]), 1).dataSync()]).toEqual([500]);
    });
  });

  it('sums and means have the gradients of products with ones', () => {
    expectSame(
      (x) => tf.sum(x, 1, true),
      (x) => tf.matMul(x, tf.ones([3, 1])),
      [noise(4, 3)],
    );
    expectSame(
      (x) => tf.mean(x, 0, true),
      (x) => tf.matMul(tf.fill([1, 4], 0.25), x),
      [noise(4, 3)],
    );
  });

  it('dropout hides its share, keeps the mean and follows its seed', () => {
    const draw = (seed: number) => [...tf.tidy(() => dropout(tf.ones([200, 50]), 0.2, seed).dataSync())];
    const values = draw(1);
    expect(new Set(values)).toEqual(new Set([0, 1.25]));
    expect(values.filter((value) => value === 0).length / values.length).toBeCloseTo(0.2, 1);
    expect(draw(1)).toEqual(values);
    expect(draw(2)).not.toEqual(values);
  });

  it('taking rows matches slicing', () => {
    const indexes = [2, 0, 2];
    expectSame(
      (x) => takeRows(x, indexesOf(indexes)),
      (x) => tf.concat(indexes.map((row) => tf.slice(x, [row, 0], [1, -1]))),
      [noise(4, 3)],
    );
  });
});
