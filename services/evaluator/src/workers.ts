import { WorkerPool } from '@faultline/concurrency';
import { installedPath } from '@faultline/installation';
import type { Task, Tasks } from './tasks';

/** As the pool counts: resampling a line 1,000 times is about as much work as scoring this many characters. */
const COST_OF_LINE = 20;

export class Workers {
  private readonly pool = new WorkerPool<Task, unknown>({
    path: installedPath('dist', 'evaluation-worker.js'),
  });

  /** The tasks of one call, which end when it does. */
  tasksFor(signal: AbortSignal, caller?: string): Tasks {
    const run = async <Result>(name: keyof Tasks, input: unknown, cost: number): Promise<Result> =>
      (await this.pool.run([{ name, input }], { cost, signal, caller }))[0] as Result;
    return {
      baselines: (texts) => run('baselines', texts, texts.reduce((sum, text) => sum + text.length, 0) / 10),
      functions: (source) => run('functions', source, source.length),
      bodyTokens: (record) => run('bodyTokens', record, record.length),
      tokenFigures: (outcomes) => run('tokenFigures', outcomes, COST_OF_LINE * outcomes.length),
      report: (measured) =>
        run('report', measured, COST_OF_LINE * measured.scored.lines.labels.length * measured.models.length),
    };
  }

  stop(): void {
    this.pool.stop();
  }
}
