/** For each span of rows of `x`, the largest value of each column, then the mean of each. */
export function poolSpans(
  out: usize,
  stride: usize,
  x: usize,
  width: usize,
  starts: usize,
  lengths: usize,
  spans: usize,
): void {
  for (let span: usize = 0; span < spans; span++, out += stride) {
    const first = x + width * load<usize>(starts + 4 * span);
    const length = load<usize>(lengths + 4 * span);
    const count = f32x4.splat(f32(length));
    for (let column: usize = 0; column < width; column += 16) {
      let most = v128.load(first + column);
      let sum = most;
      for (let at = first + column + width; at < first + length * width; at += width) {
        most = f32x4.pmax(most, v128.load(at));
        sum = f32x4.add(sum, v128.load(at));
      }
      v128.store(out + column, most);
      v128.store(out + width + column, f32x4.div(sum, count));
    }
  }
}
