import { expect, it } from 'vitest';
import { readPickle } from './frame';

const int = (value) => Buffer.from(Int32Array.of(value).buffer).toString('latin1');
const text = (word) => `X${int(word.length)}${word}`;
const read = (body, fileBytes?) => [
  ...readPickle(Buffer.from(`\x80\x04${body}.`, 'latin1'), 'a.pickle', fileBytes),
];
/** A dictionary of one column, which is memo 1. */
const TABLE = `}${text('instance')}h\x01s`;

it('reads once an array that is referred to many times', () => {
  const level = `h\x00)R}(${text('_data')}h\x01${text('_mask')}h\x01ubq\x010`;
  expect(read(`cpandas.arrays\nIntegerArray\nq\x000]q\x010${level.repeat(40)}${TABLE}`)).toEqual([]);
});

it('does not write out nested lists that stand in place of a number', () => {
  const nested = `]q\x020${'h\x02h\x02\x86q\x020'.repeat(60)}`;
  const array = `cpyarrow\n_restore_array\n(ca\nb\n${text('string')}\x85Rh\x02K\x00K\x00(Nca\nb\nC\x04abcd\x85RNtt\x85Rq\x010`;
  expect(() => read(nested + array + TABLE)).toThrow('Arrow column is malformed');
});

it.each([
  ['a repeated string', `${text('x'.repeat(50_000))}q\x020(${'h\x02'.repeat(50_000)}lq\x010${TABLE}`],
  [
    'repeated bytes',
    `c_codecs\nencode\nq\x00${text('x'.repeat(2 ** 20))}\x85q\x02${'h\x00h\x02R0'.repeat(9999)}`,
  ],
  [
    'a doubled array',
    `cpyarrow\nchunked_array\n((${'N'.repeat(99_999)}lq\x02${'h\x02'.repeat(99_999)}l\x85Rq\x010${TABLE}`,
  ],
  ['a far memo', `Nr${int(2 ** 31 - 1)}`],
])('refuses %s past its budget', (_, body) => {
  expect(() => read(body)).toThrow(/a\.pickle: .*its limit of \d+ MiB/);
});

it('measures its budget by the compressed size', () => {
  expect(() => read('}0'.repeat(2e6), 4000)).toThrow('steps and memory');
});

it('reads an ordinary list whose rows share a long context', () => {
  const row = `}(h\x00${text('x++;')}h\x02h\x03u`;
  const shared = `${text('instance')}q\x00${text('context_before')}q\x02${text('y'.repeat(2000))}q\x03`;
  expect(read(`${shared}(${row.repeat(30_000)}l`)).toHaveLength(30_000);
});
