import { JavaParser } from '@faultline/java';
import { glanceScore, tokenCount } from '@faultline/metrics';
import { scoredLinesOf } from '@faultline/records';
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
  report: (measured: Measured): Promise<Reported> => reportOn(measured),
};

export type Tasks = typeof TASKS;

export interface Task {
  name: keyof Tasks;
  input: unknown;
}
