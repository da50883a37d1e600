import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp, valuesOf } from './custom-op';

const EPSILON = 1e-5;

/** Divides each row by its root mean square (Zhang and Sennrich 2019), then scales each column. */
export function normaliseRows(x: Tensor2D, gain: Tensor): Tensor2D {
  const [rows, width] = x.shape;
  return customOp([x, gain], () => {
    const [values, gains] = [valuesOf(x), valuesOf(gain)];
    const [result, scales] = [new Float32Array(values.length), new Float32Array(rows)];
    for (let row = 0, first = 0; row < rows; row++, first += width) {
      let squares = 0;
      for (let column = 0; column < width; column++) squares += values[first + column] ** 2;
      scales[row] = 1 / Math.sqrt(squares / width + EPSILON);
      for (let column = 0; column < width; column++)
        result[first + column] = values[first + column] * scales[row] * gains[column];
    }
    return {
      value: tf.tensor2d(result, x.shape),
      backward(gradient) {
        const [ofResult, ofValues, ofGains] = [
          valuesOf(gradient),
          new Float32Array(values.length),
          new Float32Array(width),
        ];
        for (let row = 0, first = 0; row < rows; row++, first += width) {
          const scale = scales[row];
          let along = 0;
          for (let column = 0; column < width; column++)
            along += ofResult[first + column] * result[first + column];
          for (let column = 0, at = first; column < width; column++, at++) {
            ofGains[column] += ofResult[at] * values[at] * scale;
            ofValues[at] = scale * (ofResult[at] * gains[column] - (values[at] * scale * along) / width);
          }
        }
        return [tf.tensor2d(ofValues, x.shape), tf.tensor1d(ofGains)];
      },
    };
  });
}
