/** Works on up to `width` inputs at once, and yields each result as soon as those before it are out. */
export async function* mapInOrder<Input, Output>(
  inputs: AsyncIterable<Input>,
  width: number,
  work: (input: Input) => Promise<Output>,
): AsyncGenerator<Output> {
  const iterator = inputs[Symbol.asyncIterator]();
  const quietly = <T>(promise: Promise<T>): Promise<T> => (promise.catch(() => undefined), promise);
  const underWay: Promise<{ output: Output }>[] = [];
  let reading: Promise<IteratorResult<Input>> | undefined = quietly(iterator.next());
  while (reading || underWay.length > 0) {
    // A client may wait for one reply before it sends more, so reading must not hold up replies.
    const event: IteratorResult<Input> | { output: Output } = await Promise.race([
      ...(reading && underWay.length < width ? [reading] : []),
      ...underWay.slice(0, 1),
    ]);
    if ('output' in event) {
      void underWay.shift();
      yield event.output;
    } else if (event.done) reading = undefined;
    else {
      underWay.push(quietly(work(event.value).then((output) => ({ output }))));
      reading = quietly(iterator.next());
    }
  }
}
