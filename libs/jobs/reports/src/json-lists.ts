/** JSON whose long lists come an item at a time: a large scan's output would not fit in one string. */
export function* jsonWithLists(
  around: (...lists: unknown[]) => object,
  ...lists: Iterable<object>[]
): Generator<string> {
  const text = JSON.stringify(around(...lists.map(() => '\0list')), null, 2);
  const [first, ...rest] = text.split('"\\u0000list"');
  let pending = first;
  for (const [index, list] of lists.entries()) {
    pending += '[';
    let separator = '';
    for (const item of list) {
      yield pending + separator;
      [pending, separator] = [`    ${JSON.stringify(item)}`, ','];
    }
    yield pending;
    pending = `  ]${rest[index]}`;
  }
  yield pending;
}
