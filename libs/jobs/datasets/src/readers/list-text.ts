import { InputError } from '@faultline/errors';

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const MAX_OPEN_BRACKETS = 8;

const TOKEN = new RegExp(
  [
    // What NumPy says of an array's type and shape is passed over like a separator.
    /[\s,;]+|dtype=(?:'[^']*'|\w+(?:\([^()]*\))?)|shape=\([\d, ]*\)/,
    /(?<call>(?:(?:np|numpy)\.)?(?:array|list|set|u?int\w*|long\w*|float\d*|str_|bytes_)\()/,
    /(?<opening>[[({])|(?<closing>[\])}])/,
    /[bu]?(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/,
    /(?<whole>\d+(?:\.0*)?(?![\d.e])|\d\.\d*e\+\d+)/,
    /(?<missing>None|null|nan|NaN|NaT|<NA>)|(?<elision>\.\.\.)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'sy',
);

function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-f]|10)[\da-f]{4}|.)/gs, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

/**
 * A list as a table's cell holds it: as JSON, as Python or NumPy print it, or bare as `3, 7`. Undefined if it is none.
 * Throws for one that was printed with items left out.
 */
export function parseListText(text: string, name = 'the list'): unknown[] | undefined {
  const outermost: unknown[] = [];
  const open = [{ items: outermost, isCall: false }];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const token: Partial<Record<string, string>> | undefined = TOKEN.exec(text)?.groups;
    if (!token || open.length > MAX_OPEN_BRACKETS) return undefined;
    const { items, isCall } = open[open.length - 1];
    if (token.elision)
      throw new InputError(
        `${name} was saved with "..." in place of some items; turn arrays into lists (.tolist()) and save it again`,
      );
    if (token.call ?? token.opening) open.push({ items: [], isCall: Boolean(token.call) });
    else if (token.string) items.push(unquote(token.string));
    else if (token.whole) items.push(Number(token.whole));
    else if (token.missing) items.push(null);
    else if (token.closing) {
      open.pop();
      if (open.length === 0 || (isCall && items.length > 1)) return undefined;
      // A call such as np.int64(3) or array([3, 4]) stands for its argument.
      open[open.length - 1].items.push(isCall && items.length === 1 ? items[0] : items);
    }
  }
  if (open.length > 1) return undefined;
  return outermost.length === 1 && Array.isArray(outermost[0]) ? (outermost[0] as unknown[]) : outermost;
}
