import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, it } from 'vitest';
import { toJson } from '../write-records';
import { readJson, readJsonLines } from './json';
import { parseListText } from './list-text';
import { readPickle } from './pickle/frame';
import { readRecords } from './read-records';

const FIXTURES = join(import.meta.dirname, '../../fixtures');
const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const folder = mkdtempSync(join(tmpdir(), 'faultline-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function read(path: string, options = {}) {
  const records = [];
  for await (const { record } of readRecords(path, { labelled: true, ...options }))
    records.push(toJson(record));
  return records;
}

function readContent(name: string, content: string | Buffer, options = {}) {
  writeFileSync(join(folder, name), content);
  return read(join(folder, name), options);
}

const ROWS = [
  {
    id: '7',
    instance: 's = "größe; €,\\t";',
    context_before: 'void f() {\n  int a;',
    context_after: '}',
    is_buggy: 1,
  },
  { id: '8', instance: 'if (a <= b) {', context_before: '', context_after: '}\n}', is_buggy: 0 },
  { id: String(2 ** 40), instance: 'return;', context_before: '', context_after: '}', is_buggy: 1 },
];
const FILES = [
  {
    source: 'class A {\n int f() {\n  g();\n  return 1;\n }\n}',
    buggy_lines: [3, 4],
    fixed_lines: [`  g('\\'', "é");`, '  return 2;'],
    time: expect.stringMatching(/^2024-01-31.12:00:00/),
  },
  { source: 'class B {}', buggy_lines: [] },
];

const saved = readdirSync(FIXTURES, { recursive: true })
  .map(String)
  .filter((path) => /^pandas-.*\/./.test(path));

it.each(saved)('reads %s', async (path) => {
  expect(await read(join(FIXTURES, path))).toEqual(path.includes('rows') ? ROWS : FILES);
});

describe('as people save tables', () => {
  const table = (delimiter: string, header = Object.keys(ROWS[0]), labels = ['0', '1']) =>
    [header, ...ROWS.map((row) => Object.values({ ...row, is_buggy: labels[row.is_buggy] }))]
      .map((cells) =>
        cells
          .map((cell) => (/[\n",;\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
          .join(delimiter),
      )
      .join('\r\n');
  const lines = ROWS.map((row) => JSON.stringify(row));

  it.each([
    ['bom.csv', `\uFEFF${table(',')}`],
    ['utf16.txt', iconv.encode(table('\t'), 'utf-16be', { addBOM: true })],
    ['legacy.csv', iconv.encode(table(';', undefined, ['0,0', '1,0']), 'windows-1252')],
    ['titled.csv', `sep=;\r\nOur "bugs, by source\r\n;;;;\r\n\r\n${table(';')}\r\n;;;;\r\n`],
    [
      'headers.csv',
      table(',', ['ID', ' Instance', 'Context Before', 'contextAfter', 'Is-Buggy'], ['False', 'TRUE']),
    ],
    ['table.csv.gz', gzipSync(table(','))],
    ['lines.jsonl.br', brotliCompressSync(lines.join('\r\n\r\n'))],
    ['lines-misnamed.json', lines.join('\n')],
    ['mac.jsonl', `${lines.join('\r')}\r`],
    ['python.jsonl', lines.join('\n').replaceAll('""', 'NaN')],
    ['pretty.json', JSON.stringify(ROWS, null, 2)],
    ['wrapped.json', JSON.stringify({ version: 1, rows: ROWS })],
  ])('%s', async (name, content) => {
    expect(await readContent(name, content)).toEqual(ROWS);
  });

  it('reads UTF-8 with a stray byte as UTF-8', async () => {
    const content = Buffer.concat([
      Buffer.from('source,buggy_lines\ngröße,1\n'),
      Buffer.from('\xe9,1\n', 'latin1'),
    ]);
    expect((await readContent('stray.csv', content)).map(({ source }) => source)).toEqual([
      'größe',
      '\uFFFD',
    ]);
  });

  it('names the code page that it guessed, however late the first sign comes, and takes an order', async () => {
    const content = iconv.encode(
      `source,buggy_lines\n${'a,1\n'.repeat(20)}${'x'.repeat(300_000)},1\nя,1\n`,
      'windows-1251',
    );
    const warnings: string[] = [];
    expect(
      (await readContent('late.csv', content, { warn: (text) => warnings.push(text) })).at(-1).source,
    ).toBe('ÿ');
    expect(warnings).toEqual([
      expect.stringMatching(/late.csv is not valid UTF-8.*windows-1252.*--encoding/),
    ]);
    expect((await readContent('late.csv', content, { encoding: 'windows-1251' })).at(-1).source).toBe('я');
  });

  it.each([
    ['[1, 2]', [1, 2]],
    ['[ 1  2]', [1, 2]],
    ['3;4', [3, 4]],
    ['[[1],[2,3]]', [[1], [2, 3]]],
    [`['a\\'\\n', "b", None]`, ["a'\n", 'b', null]],
    ['1.5', undefined],
    ['[1', undefined],
    ['1]', undefined],
    ['3-5', undefined],
  ])('reads the list %s', (text, list) => expect(parseListText(text)).toEqual(list));
});

describe('what cannot be read', () => {
  const header = 'instance,context_before,context_after,is_buggy\n';

  it.each([
    [
      'cells.csv',
      `${header}"a\nb",,,1\nf(a, b);,,,0\n`,
      /cells.csv, record 2 \(line 4\): 5 cells, but the header has 4/,
    ],
    ['quote.csv', `${header}a,,,1\n"b,,,1\n`, /quote.csv, record 2: a quote is never closed/],
    ['twice.csv', `Instance,${header}`, /two columns are called instance/],
    ['total.csv', `${header}a,,,1\n,,,1\n`, /record 2 \(line 3\): the row holds no code/],
    ['headless.csv', 'a,,,1\n', /found no header/],
    [
      'cut.json',
      '[{"source": "a", "buggy_lines": []},\n{"source"',
      /line 2: broken JSON: the file ends inside record 2/,
    ],
    ['deep.json', '['.repeat(100_000), /nested deeper than the limit/],
    ['deep.jsonl', `{"instance": ${'['.repeat(50_000)}${']'.repeat(50_000)}}`, /instance must be text/],
    ['long.jsonl.gz', gzipSync(`{"source": "${'a'.repeat(9 * 2 ** 20)}`), /larger than the limit of 8 MiB/],
    ['cut.jsonl.gz', gzipSync(JSON.stringify(ROWS)).subarray(0, 40), /cannot be decompressed/],
    ['book.xlsx', 'PK\x03\x04', /save the table as CSV/],
    ['cut.parquet', 'PAR1 and no more', /cannot be read as Parquet[^]*pandas.read_parquet/],
    [
      'old.pickle',
      '(lp0\n.',
      /not in protocol 2 to 5[^]*pandas.read_pickle\(".*old.pickle"\).to_json\(".*old.jsonl"/,
    ],
  ])('%s', async (name, content, message) => {
    await expect(readContent(name, content)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringMatching(message),
    });
  });

  it('a file that expands without end', async () => {
    const blank = brotliCompressSync(Buffer.alloc(160 * 2 ** 20, `${' '.repeat(4095)}\n`), {
      params: { [constants.BROTLI_PARAM_QUALITY]: 2 },
    });
    await expect(readContent('bomb.jsonl.br', blank)).rejects.toThrow(/expands more than 500 times/);
  });

  it('a pickle that is too large, or that would run a command', async () => {
    const [large, marker] = [join(folder, 'train.pickle'), join(folder, 'ran')];
    writeFileSync(large, Buffer.from([0x80, 4]));
    truncateSync(large, 9 * 2 ** 30);
    await expect(read(large)).rejects.toThrow(/larger than the limit of 1 GiB[^]*read_pickle/);
    const command = `touch ${marker}`;
    const pickle = Buffer.from(
      `\x80\x02cos\nsystem\nU${String.fromCharCode(command.length)}${command}\x85R.`,
      'latin1',
    );
    await expect(readContent('command.pickle', pickle)).rejects.toThrow(
      /it holds os.system, not a data frame/,
    );
    expect(existsSync(marker)).toBe(false);
  });

  it('hands over bad records when asked to, and reads on', async () => {
    const bad = [];
    const good = await readContent('some.csv', `${header}a,,,1\nb,,,maybe\nc,,\nd,,,0\n`, {
      onBad: (each) => bad.push(each),
    });
    expect(good.map(({ instance }) => instance)).toEqual(['a', 'd']);
    expect(bad).toMatchObject([
      { place: 'record 2 (line 3)', record: { is_buggy: 'maybe' } },
      { record: ['c', '', ''] },
    ]);
  });
});

describe('on any input', () => {
  async function* chunksOf(text: string, size: number) {
    for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
  }

  it('the JSON readers agree with JSON.parse, wherever chunks end', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'"\\[]{},\n\r aé') });
    const records = fc.array(
      fc.record({ instance: text, more: fc.array(text, { maxLength: 2 }) }, { noNullPrototype: true }),
      { maxLength: 4 },
    );
    await fc.assert(
      fc.asyncProperty(records, fc.integer({ min: 1, max: 20 }), async (expected, size) => {
        const readers = [
          readJson(chunksOf(JSON.stringify(expected, null, size % 2), size), '', true),
          readJson(chunksOf(expected.map((each) => JSON.stringify(each, null, 1)).join(''), size), '', false),
          readJsonLines(chunksOf(expected.map((each) => JSON.stringify(each)).join('\r\n'), size), ''),
        ];
        for (const reader of readers) {
          const found = [];
          for await (const { value, place } of reader)
            expect(place).toMatch(new RegExp(`^\\w+ ${found.push(value)}\\b`));
          expect(found).toEqual(expected);
        }
      }),
      { seed: 6, numRuns: RUNS },
    );
  });

  it('a damaged pickle is read or refused, and nothing else', () => {
    const pickles = saved
      .filter((path) => path.endsWith('.pickle'))
      .map((path) => readFileSync(join(FIXTURES, path)));
    fc.assert(
      fc.property(
        fc.constantFrom(...pickles),
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 }),
        (pickle, damage) => {
          const bytes = Buffer.from(pickle);
          for (const [place, byte] of damage) bytes[place % bytes.length] = byte;
          try {
            expect([...readPickle(bytes, 'x')].length).toBeLessThan(bytes.length);
          } catch (error) {
            expect(error.message).toMatch(
              /^x: cannot be read as a pickle: (?!Cannot read|Invalid|Maximum|.*is not (a function|iterable))/,
            );
          }
        },
      ),
      { seed: 7, numRuns: RUNS },
    );
  });
});
