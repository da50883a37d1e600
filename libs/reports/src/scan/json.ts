import type { ScanReport } from './scan-report';

const PLACEHOLDER = '\0items';

/** JSON with one long list, an item at a time: a large scan's output would not fit in one string. */
export function* jsonWithList<Item>(
  around: (list: unknown) => object,
  items: Item[],
  toJson: (item: Item) => object,
): Generator<string> {
  const [before, after] = JSON.stringify(around(PLACEHOLDER), null, 2).split(JSON.stringify(PLACEHOLDER));
  yield `${before}[`;
  for (const [index, item] of items.entries())
    yield `    ${JSON.stringify(toJson(item))}${index < items.length - 1 ? ',' : ''}`;
  yield `  ]${after}`;
}

export function scanJson({ model, findings, skipped, warnings, summary }: ScanReport): Generator<string> {
  return jsonWithList(
    (list) => ({ model, findings: list, skipped, warnings, summary }),
    findings,
    ({ occurrence, ...finding }) => finding,
  );
}
