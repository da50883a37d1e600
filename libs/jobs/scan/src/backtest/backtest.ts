import { placesAmong } from '@faultline/metrics';
import type { BacktestFix, BacktestResult, RankerResult } from '@faultline/reports';
import type { RankedLine } from '../priority/ranked-file';
import { HISTORY_SIGNALS } from '../priority/signals';
import { liftOf, priorityOf, readWeights, type Weights } from '../priority/weights';
import type { ScanContext } from '../context';
import { FIRST_FUNCTIONS, Order } from './figures';
import { dayOf } from './period';
import { MIN_FIXES, readSnapshot, type LabelledSnapshot, type SnapshotOptions } from './snapshot';

export interface BacktestOptions extends SnapshotOptions {
  /** A file that `refit` wrote. */
  weights?: string;
}

const FIRST_SHARE = 0.05;

const textOf = ({ file, line }: RankedLine): string => file.facts.text[line - 1].trim();

function resultOf(order: Order): RankerResult {
  return {
    auc: order.lines.auc.estimate(),
    recall_at_5: order.lines.recallAt(FIRST_SHARE).estimate(),
    recall_at_20: order.lines.recallAt(0.2).estimate(),
    functions_fixed: order.functionsFixed(),
    curve: order.lines.curve(),
  };
}

function fixesOf({ fixes, lines, functionOf }: LabelledSnapshot, order: Order): BacktestFix[] {
  const amongFunctions = placesAmong(order.functionScores);
  const listed = fixes.map(({ commit, subject, seconds, lines: indexes }, fix): BacktestFix => {
    const ranks = order.lines.places[fix].map(({ before }) => before + 1);
    const rank = Math.min(...ranks);
    const first = lines[indexes[ranks.indexOf(rank)]];
    const function_rank = Math.min(
      ...indexes.map((index) => amongFunctions(order.functionScores[functionOf[index]]).before + 1),
    );
    return {
      commit,
      date: dayOf(new Date(seconds * 1000)),
      subject,
      lines: indexes.map((index) => ({ path: lines[index].file.target.path, line: lines[index].line })),
      path: first.file.target.path,
      line: first.line,
      function: first.scored.function,
      text: textOf(first),
      rank,
      function_rank,
      caught: rank <= FIRST_SHARE * lines.length || function_rank <= FIRST_FUNCTIONS,
    };
  });
  return listed.sort((a, b) => a.rank - b.rank);
}

function judge(
  snapshot: LabelledSnapshot,
  weights: Weights,
): Pick<BacktestResult, 'rankers' | 'lead' | 'note' | 'fixes'> {
  const orderBy = (scoreOf: (line: RankedLine) => number): Order =>
    new Order(Float64Array.from(snapshot.lines, scoreOf), snapshot);
  const priority = orderBy((line) => line.priority);
  const fixes = fixesOf(snapshot, priority);
  const isAllFixed = snapshot.fixes.flatMap(({ lines }) => lines).length === snapshot.lines.length;
  if (fixes.length < MIN_FIXES || isAllFixed) {
    const note =
      fixes.length < MIN_FIXES
        ? `That is too few fixes for a figure: it takes ${MIN_FIXES}. Try more --months, or say what a fix looks like here with --pattern or --commits.`
        : 'Every line was fixed, so no order is better than another.';
    return { rankers: null, lead: null, note, fixes };
  }
  const tokens = orderBy(({ scored }) => scored.tokens);
  return {
    rankers: {
      priority: resultOf(priority),
      code_alone: resultOf(orderBy(({ scored }) => scored.score)),
      history_alone: resultOf(
        orderBy((line) => priorityOf(weights, liftOf(weights, line.file.signalsOf(line), HISTORY_SIGNALS))),
      ),
      token_count: resultOf(tokens),
      chance: resultOf(orderBy(() => 0)),
    },
    lead: {
      auc: priority.lines.auc.minus(tokens.lines.auc).estimate(),
      recall_at_20: priority.lines.recallAt(0.2).minus(tokens.lines.recallAt(0.2)).estimate(),
    },
    note: null,
    fixes,
  };
}

/** Ranks a repository as it stood, and tells how early the lines come that were fixed afterwards. */
export async function backtest(
  folder: string,
  options: BacktestOptions,
  context: ScanContext,
): Promise<BacktestResult> {
  const weights = await readWeights(options.weights);
  const snapshot = await readSnapshot(folder, options, weights, context);
  const { commit, period, files, lines, functionOf, fixes, skipped, warnings } = snapshot;
  return {
    model: context.scorer.model,
    repository: folder,
    commit,
    at: dayOf(period.at),
    until: dayOf(period.until),
    summary: {
      files,
      lines: lines.length,
      functions: (functionOf.at(-1) ?? -1) + 1,
      fixes: fixes.length,
      fixed_lines: fixes.reduce((sum, fix) => sum + fix.lines.length, 0),
    },
    ...judge(snapshot, weights),
    skipped,
    warnings,
  };
}
