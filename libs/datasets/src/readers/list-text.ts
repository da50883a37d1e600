const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const TOKEN = /[\s,;]+|[[\]()]|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\d+(?:\.0*)?(?![\d.])|None|null|nan/sy;

function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U000[\da-f]{5}|.)/gis, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

/** A list as a table's cell holds it: as JSON, as Python or NumPy print it, or bare as `3, 7`. Undefined if it is none. */
export function parseListText(text: string): unknown[] | undefined {
  const open: unknown[][] = [[]];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const token = TOKEN.exec(text)?.[0];
    const list = open[open.length - 1];
    if (token === undefined || open.length > 3) return undefined;
    if (/^[[(]/.test(token)) open.push(list[list.push([]) - 1] as unknown[]);
    else if (/^[\])]/.test(token) && open.splice(-1) && open.length === 0) return undefined;
    else if (/^["']/.test(token)) list.push(unquote(token));
    else if (/^\w/.test(token)) list.push(/^\d/.test(token) ? Number(token) : null);
  }
  if (open.length > 1) return undefined;
  const [items] = open;
  return items.length === 1 && Array.isArray(items[0]) ? (items[0] as unknown[]) : items;
}
