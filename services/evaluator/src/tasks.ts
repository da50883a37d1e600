import { JavaParser } from '@faultline/java';
import { glanceScore, tokenCount } from '@faultline/metrics';
import { DataRecord } from '@faultline/proto';
import type { TokenOutcome } from '@faultline/proto/services';
import { parseRecord, scoredLinesOf } from '@faultline/records';
import type { TokenFigures } from '@faultline/reports';
import { sampledPlaces } from '@faultline/scoring';
import { tokenFiguresOf } from './language/token-figures';
import { type Measured, reportOn, type Reported } from './report';

/** All the work that could hold up the event loop. A worker does it. */
export const TASKS = {
  baselines: (texts: string[]): Promise<Record<'token_count' | 'glance', number[]>> =>
    Promise.resolve({
      token_count: texts.map((text) => tokenCount(text)),
      glance: texts.map((text) => glanceScore(text)),
    }),
  functions: async (source: string): Promise<number[][]> =>
    scoredLinesOf((await JavaParser.load()).parseFile(source)),
  bodyTokens: async (record: Uint8Array): Promise<number> =>
    sampledPlaces(parseRecord(await JavaParser.load(), DataRecord.decode(record), false), 1).length,
  tokenFigures: (outcomes: TokenOutcome[][]): Promise<TokenFigures | undefined> =>
    Promise.resolve(tokenFiguresOf(outcomes)),
  report: (measured: Measured): Promise<Reported> => reportOn(measured),
};

export type Tasks = typeof TASKS;

export interface Task {
  name: keyof Tasks;
  input: unknown;
}
