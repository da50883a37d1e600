import { bootstrap, intervalOf, mean } from '@faultline/metrics';
import type { TokenOutcome } from '@faultline/proto/services';
import { PREDICTOR_TITLES, type PredictorFigures, type TokenFigures } from '@faultline/reports';

/** From each record's outcomes. Records are resampled whole, since the tokens of one are alike. Undefined without tokens. */
export function tokenFiguresOf(byRecord: TokenOutcome[][]): TokenFigures | undefined {
  const records = byRecord.filter((outcomes) => outcomes.length > 0);
  const tokens = records.flat();
  if (tokens.length === 0) return undefined;

  function estimate(valueOf: (outcome: TokenOutcome) => number): TokenFigures['lead'] {
    const sums = records.map((outcomes) => outcomes.reduce((sum, outcome) => sum + valueOf(outcome), 0));
    const resampled = bootstrap(records.length, (draws) => {
      let [sum, size] = [0, 0];
      for (let record = 0; record < draws.length; record++) {
        sum += draws[record] * sums[record];
        size += draws[record] * records[record].length;
      }
      return sum / size;
    });
    return { accuracy: mean(tokens.map(valueOf)), interval: intervalOf(resampled) };
  }
  function figuresOf(name: string): PredictorFigures {
    const { accuracy, interval } = estimate(({ rank }) => Number(rank[name] === 1));
    return {
      cross_entropy: mean(tokens.map(({ bits }) => bits[name])),
      accuracy,
      accuracy_interval: interval,
      mrr: mean(tokens.map(({ rank }) => (rank[name] > 0 ? 1 / rank[name] : 0))),
    };
  }
  const predictors = Object.keys(PREDICTOR_TITLES).map((name) => [name, figuresOf(name)]);
  return {
    tokens: tokens.length,
    predictors: Object.fromEntries(predictors) as TokenFigures['predictors'],
    lead: estimate(({ rank }) => Number(rank.model === 1) - Number(rank.ngram_cached === 1)),
  };
}
