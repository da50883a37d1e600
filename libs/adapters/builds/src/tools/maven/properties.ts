// Java's format for properties.

const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', f: '\f' }));

export function parseProperties(text: string): [string, string][] {
  const lines = text.match(/^[ \t]*[#!].*|(?:\\\r?\n|\\.|[^\\\r\n])+/gm) ?? [];
  return lines.flatMap((line): [string, string][] => {
    const joined = line.replace(/\\\r?\n[ \t]*/g, '');
    const [, name, value = ''] = /^\s*(?![#!])((?:\\.|[^\\\s=:])+)\s*[=:]?\s*(.*)/.exec(joined) ?? [];
    return name === undefined ? [] : [[unescaped(name), unescaped(value)]];
  });
}

export function propertiesText(properties: Record<string, string>): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return Object.entries(properties)
    .map(([name, value]) => `${name}=${value.replace(/[^\w./-]/g, escape)}\n`)
    .join('');
}

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES.get(code) ?? code),
  );
}
