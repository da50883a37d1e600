import { readdirSync, readFileSync } from 'node:fs';
import { resolveConfig } from '@faultline/config';
import { installedPath } from '@faultline/installation';
import { JavaParser } from '@faultline/java';
import { DataRecord, SegmentOrigin } from '@faultline/proto';
import { Random } from '@faultline/random';
import { describe, expect, it } from 'vitest';
import { fitEncoder, loadEncoder, saveEncoder } from '../encoders';
import { buildInstances } from '../instances';
import { NgramCounter } from './ngram';

const parser = await JavaParser.load();
const sourcesIn = (folder: string) =>
  readdirSync(installedPath('examples/java', folder)).map((name) =>
    readFileSync(installedPath('examples/java', folder, name), 'utf8'),
  );
const corpusOf = (sources: string[]) => ({
  size: sources.length,
  async *read() {
    for (const source of sources) yield DataRecord.create({ file: { source } });
  },
});
const config = resolveConfig('lines', { syntax: true, naturalness: true, fixedLines: true, injectedBugs: 2 });
const encoder = loadEncoder(
  saveEncoder('lines', await fitEncoder(config, corpusOf(sourcesIn('train')), corpusOf(sourcesIn('valid')))),
);
const [source] = sourcesIn('unseen');

function encode(text: string) {
  const unit = parser.parseFile(text, true);
  return unit.functions.flatMap((fn) => [...encoder.prepare(unit)(fn)]);
}

it('is blind to line endings, trailing spaces, tabs and suppression comments', () => {
  const withTextBlock = `${source}class B {\n    String s() {\n        // why?\n\n        return """\n            a b\n            """;\n    }\n}\n`;
  const resaved = withTextBlock
    .replace('return false;', 'return false; // faultline:ignore')
    .replaceAll('    ', '\t')
    .replaceAll('\n', ' \t\r\n');
  expect(encode(resaved)).toEqual(encode(withTextBlock));
  expect(encode(source.replace('< 0', '<= 0'))).not.toEqual(encode(source));
});

it('reads a long function in bounded windows that score each line once', () => {
  const segments = encode(`class A { void f() {\n${'x = g(x);\n'.repeat(5000)}} }`);
  expect(segments.flatMap(({ lineNumbers }) => lineNumbers.filter(Boolean))).toEqual(
    Array.from({ length: 5000 }, (_, index) => index + 2),
  );
  expect(Math.max(...segments.map(({ lineLengths }) => lineLengths.length))).toBeLessThanOrEqual(88);
});

it("is less surprised, through the file's cache, by a line that the file repeats", () => {
  const body = Array(6).fill('qux += zork(blarg);').with(3, 'fnord += plugh(xyzzy);');
  const [{ lineFeatures }] = encode(`class A { void f() {\n${body.join('\n')}\n} }`);
  const meanSurprise = (line: number) => lineFeatures[line * encoder.shape.lineFeatures];
  expect(meanSurprise(4)).toBeGreaterThan(3 * meanSurprise(2));
});

it('encodes a fix exactly as it would the fixed file, and adds planted bugs', () => {
  const line = source.split('\n').findIndex((text) => text.includes('size() - 1')) + 1;
  const file = {
    source: source.replace('size() - 1', 'size()'),
    buggyLines: [line],
    fixedLines: [source.split('\n')[line - 1]],
  };
  const [{ segments }] = buildInstances(DataRecord.create({ file }), {
    parser,
    encoder,
    config,
    split: 'train',
    random: new Random(0),
    plantBugs: ({ text }, functions, { count, isAllowed }) =>
      functions
        .flatMap(({ lines }) => lines.filter(({ scored, number }) => scored && isAllowed(number)))
        .slice(0, count)
        .map(({ number }) => ({ line: number, source: text })),
  });
  const from = (origin: SegmentOrigin) => segments.filter((segment) => segment.origin === origin);
  const { tokenIds, lineFeatures } = encode(source).at(-1);
  expect(from(SegmentOrigin.SEGMENT_ORIGIN_FIXED)).toMatchObject([
    { tokenIds, lineFeatures, labels: [-1, -1, -1, -1, 0, -1] },
  ]);
  expect(
    from(SegmentOrigin.SEGMENT_ORIGIN_INJECTED).map(({ labels }) => labels.filter((label) => label === 1)),
  ).toEqual([[1], [1]]);
});

describe('the n-gram model', () => {
  /** Each symbol follows from the two before it, but for some noise. */
  function chain(seed: number, length: number) {
    const random = new Random(seed);
    const symbols = [1, 2];
    while (symbols.length < length)
      symbols.push(random.next() < 0.3 ? random.below(6) : (symbols.at(-1) + symbols.at(-2)) % 6);
    return Int32Array.from(symbols);
  }
  const counter = new NgramCounter();
  counter.add(chain(1, 4000), 0);
  const model = counter.finish(1, [chain(2, 4000)]);

  it("chooses the source's order, and comes close to its entropy", () => {
    const entropy = -(0.75 * Math.log2(0.75) + 5 * 0.05 * Math.log2(0.05));
    expect(model.state.order).toBe(3);
    expect(model.state.validPerplexities[2] / 2 ** entropy).toBeCloseTo(1, 1);
  });

  it('gives probabilities that add up to 1, within the rounding of its table', () => {
    const total = [0, 1, 2, 3, 4, 5].reduce(
      (sum, next) => sum + model.probabilitiesOf(Int32Array.of(3, 4, next))[2],
      0,
    );
    expect(total).toBeCloseTo(1, 1);
    expect(model.probabilitiesOf(Int32Array.of(3, 4, 99))[2]).toBeGreaterThan(0);
  });
});
