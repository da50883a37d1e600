import { readFileSync } from 'node:fs';
import { readSettings, resolveConfig } from '@faultline/config';
import { fitEncoder } from '@faultline/encoding';
import { installedPath } from '@faultline/installation';
import { JavaParser, lex } from '@faultline/java';
import { architectureOf, Network, Parameters, tf, useBackend, valuesOf, Weights } from '@faultline/network';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BeamSearch } from './beam-search';
import { recall } from './file-cache';
import { measure } from './measure';
import { NextToken, Predictors, readingAfter } from './next-token';
import { Reader } from './reader';
import { spaced } from './spacing';
import { highestOf, isOneToken } from './whole-tokens';

const source = readFileSync(installedPath('examples/java/unseen/Invoice.java'), 'utf8');
const textsOf = (text: string) => lex(text).map((token) => token.text);
const config = resolveConfig('language', { embeddingSize: 6, width: 10, merges: 150, minProjects: 1 });
const corpus = {
  async *read() {
    yield* [1, 2].map(() => DataRecord.create({ file: { source } }));
  },
};
const [encoder, parser] = [await fitEncoder(config, corpus, corpus), await JavaParser.load()];
const ids = textsOf(source).slice(0, 30).flatMap(encoder.pieces.idsOf);

await useBackend(readSettings({ backend: 'wasm' }));
const parameters = new Parameters(new Map(), 'untrained');
const lossOnTensors = () => {
  const network = new Network(config, encoder.shape, new Weights(parameters));
  return tf.tidy(() =>
    valuesOf(architectureOf(config).loss(network, [{ tokenIds: Uint16Array.from(ids) }])),
  )[0];
};
lossOnTensors();
const random = new Random('noise');
for (const { values } of parameters.arrays.values())
  values.forEach((_, at) => (values[at] += random.next() - 0.5));
const reader = new Reader(config, encoder.pieces.size, parameters.arrays);
const predictors = new Predictors(encoder, reader);
const completionsOf = (prefix: string, suffix = '', tokens = 1) => {
  const search = new BeamSearch(predictors, parser, {
    prefix,
    suffix,
    isGap: suffix !== '',
    tokens,
    top: 50,
  });
  return [...search.steps()].at(-1).map(({ text }) => text);
};

it('reads on the kernels to the loss that training finds, in both directions', () => {
  const lossOf = (read: number[], target: number, direction) =>
    -Math.log(reader.chancesAt(reader.start(read, direction), direction)[target]);
  const losses = ids
    .slice(1)
    .flatMap((id, at) => [
      lossOf(ids.slice(0, at + 1), id, 'forwards'),
      ...(at % 3 === 0 ? [lossOf(ids.slice(at + 1).reverse(), ids[at], 'backwards')] : []),
    ]);
  expect(losses.reduce((a, b) => a + b) / losses.length).toBeCloseTo(lossOnTensors(), 4);
});

it('recalls what followed the longest run, by chances that add up to 1', () => {
  const { chances, matched } = recall(textsOf('a . x ( b . y ( b . y ( a .'), []);
  expect([matched, [...chances].sort(([, a], [, b]) => b - a)[0][0]]).toEqual([2, 'x']);
  const tokens = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 40 });
  const property = fc.property(tokens, tokens, (before, after) => {
    expect([...recall(before, after).chances.values()].reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  });
  fc.assert(property, { seed: 1 });
});

it('gives out no more chance than there is', () => {
  const before = textsOf(source).slice(0, 150);
  const next = new NextToken(predictors, readingAfter(predictors, before), before, []);
  const all = [...new Set([...textsOf(source), ...next.candidates(50)])].map((token) =>
    next.chancesOf(token, 0),
  );
  for (const predictor of ['model', 'network', 'ngram_cached', 'ngram'])
    expect(all.reduce((sum, chances) => sum + chances[predictor], 0)).toBeLessThan(1.000001);
});

it('measures a token by those before it alone', () => {
  const outcomesOf = (last: string) =>
    measure(predictors, parser.parseFile(`class A { int f(int x) {\n x++; return ${last}; } }`), 1);
  const [known, unknown] = [outcomesOf('x'), outcomesOf('elsewhere')];
  expect(known.slice(0, 4)).toEqual(unknown.slice(0, 4));
  expect(unknown[4]).toMatchObject({ isIdentifier: true, rank: { model: 0 } });
  expect(unknown[4].bits.model).toBeGreaterThan(known[4].bits.model);
});

it('offers whole tokens, fillings that parse, and after a dot only members', () => {
  const prefix = 'class Till {\n int coins;\n int count(Till other) {\n return ';
  expect(completionsOf(prefix).filter((text) => !isOneToken(text))).toEqual([]);
  const fillings = completionsOf(prefix, '; } }', 3);
  expect(fillings).toContain('coins');
  for (const filling of fillings)
    expect(parser.parseFile(`${prefix}${filling}; } }`).warnings, filling).toEqual([]);
  const members = completionsOf(`${prefix}other.`);
  expect(members).toEqual(expect.arrayContaining(['coins', 'count', 'hashCode']));
  expect(members).not.toContain('other');
});

it('lays tokens out as Java is written, and joins none', () => {
  for (const code of [
    'if (a.b(c, -1) < d[i++]) return !e;',
    'Map<Key, List<Item>> all = new HashMap<>();',
    'x = - -y;',
  ])
    expect(spaced(textsOf(code), '', true)).toBe(code);
  expect([spaced(['x'], 'return', false), spaced(['x'], 'return', true)]).toEqual([' x', 'x']);
});

it('finds the highest values in order', () => {
  const property = fc.property(
    fc.uniqueArray(fc.integer()),
    fc.integer({ min: 1, max: 5 }),
    (values, count) => {
      expect(highestOf(values, count).map((at) => values[at])).toEqual(
        values.toSorted((a, b) => b - a).slice(0, count),
      );
    },
  );
  fc.assert(property, { seed: 1 });
});
