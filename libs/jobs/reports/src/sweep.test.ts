import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { renderSweep } from './sweep';

const FAILED = {
  valid_auc: null,
  valid_auc_spread: null,
  token_count_auc: null,
  train_seconds: null,
  models: [],
};

/** The cells of a trial, as another program reads them from sweep.csv. */
function cellsOf(text) {
  const files = renderSweep('sweep', [{ ...FAILED, settings: text, errors: [text] }], undefined);
  const rows = parse(files['sweep.csv'], { columns: true });
  expect(rows).toHaveLength(1);
  return rows[0];
}

it('keeps commas, quotes and line breaks inside their cells', () => {
  const unit = fc.constantFrom(',', '"', '\n', '\r', ' ', 'é', '=', 'a');
  fc.assert(
    fc.property(fc.string({ unit }), (rest) => {
      expect(cellsOf(`x${rest}`)).toMatchObject({ Rank: '-', Settings: `x${rest}`, Errors: `x${rest}` });
    }),
    { seed: 1 },
  );
});

it.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1', '=LINK("a","b")'])(
  'keeps a spreadsheet from running %j',
  (formula) => expect(cellsOf(formula).Settings).toBe(`'${formula}`),
);
