import type { Estimate } from '@faultline/metrics';
import { chartSvg } from '../chart';
import { Html, markup, page, tableHtml } from '../html';
import { count, printable, type Table, tableText } from '../text';
import type { BacktestFix, BacktestResult, RankerName, RankerResult } from './backtest-result';
import { textPlot } from './text-plot';

type Rankers = Record<RankerName, RankerResult>;

const RANKERS: [RankerName, title: string, mark: string][] = [
  ['priority', 'Faultline', '#'],
  ['code_alone', 'Code alone', 'c'],
  ['history_alone', 'History alone', 'h'],
  ['token_count', 'Token count', 't'],
  ['chance', 'Chance', '.'],
];
const FIXES_IN_TEXT = 10;
const SUBJECT_CHARACTERS = 60;
const CAVEAT =
  'A fix is a small commit whose message says so; some are not bugs, and bugs that nobody fixed are not counted.';

const withInterval = ({ value, interval: [low, high] }: Estimate): string =>
  high - low < 1e-9 ? value.toFixed(2) : `${value.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})`;

function introductionOf({ repository, commit, at, until, summary }: BacktestResult): string {
  const ranked = `${count(summary.lines, 'line')} in ${count(summary.functions, 'function')}`;
  const fixes = `${summary.fixes.toLocaleString('en')} ${summary.fixes === 1 ? 'fix' : 'fixes'}`;
  return `Ranked ${printable(repository)} as it stood on ${at} (${commit.slice(0, 7)}): ${ranked}. By ${until}, ${fixes} had replaced ${summary.fixed_lines.toLocaleString('en')} of those lines.`;
}

function figuresOf(rankers: Rankers): Table {
  return {
    head: ['Ranking', 'AUC', 'Found in first 5%', 'Found in first 20%', 'First 20 functions fixed'],
    rows: RANKERS.map(([name, title]) => {
      const { auc, recall_at_5, recall_at_20, functions_fixed } = rankers[name];
      return [title, ...[auc, recall_at_5, recall_at_20, functions_fixed].map(withInterval)];
    }),
  };
}

function verdictOf({ lead }: BacktestResult): string {
  if (!lead) return '';
  const [low, high] = lead.auc.interval;
  const verdict = low > 0 ? 'ahead of' : high < 0 ? 'behind' : 'not clearly apart from';
  return `Intervals are 95%. Faultline is ${verdict} token count here: the difference in AUC is ${withInterval(lead.auc)}.`;
}

function fixTableOf(fixes: BacktestFix[], subjectLength = Infinity): Table {
  return {
    head: ['Line rank', 'Function rank', 'Commit', 'Subject', 'Line'],
    rows: fixes.map(({ rank, function_rank, commit, subject, path, line }) => [
      rank.toLocaleString('en'),
      function_rank.toLocaleString('en'),
      commit.slice(0, 7),
      printable(subject.length > subjectLength ? `${subject.slice(0, subjectLength - 1)}…` : subject),
      `${printable(path)}:${line}`,
    ]),
  };
}

const caughtOf = ({ fixes }: BacktestResult): BacktestFix[] => fixes.filter(({ caught }) => caught);
const caughtHeading = (result: BacktestResult): string =>
  `Reading the first 5% of the lines and the first 20 functions would have met ${caughtOf(result).length} of the ${result.fixes.length} fixes`;

export function backtestText(result: BacktestResult): string {
  const { rankers, note } = result;
  if (!rankers) return `${introductionOf(result)}\n${note}`;
  const caught = caughtOf(result);
  const more = caught.length - FIXES_IN_TEXT;
  return [
    introductionOf(result),
    `${tableText(figuresOf(rankers))}\n${verdictOf(result)}`,
    [
      'Fixed lines found, against lines read:',
      ...textPlot(RANKERS.map(([name, , mark]) => ({ mark, points: rankers[name].curve }))),
      `      ${RANKERS.map(([, title, mark]) => `${mark} ${title}`).join('   ')}`,
    ].join('\n'),
    [
      `${caughtHeading(result)}${caught.length > 0 ? ':' : '.'}`,
      ...(caught.length > 0
        ? [tableText(fixTableOf(caught.slice(0, FIXES_IN_TEXT), SUBJECT_CHARACTERS))]
        : []),
      ...(more > 0 ? [`and ${more} more; --format html or json lists all.`] : []),
    ].join('\n'),
    CAVEAT,
  ].join('\n\n');
}

async function findingsHtml(result: BacktestResult, rankers: Rankers): Promise<Html> {
  const plot = await chartSvg({
    title: 'Recall against effort',
    x: 'Share of the lines read',
    y: 'Share of the fixed lines found',
    isUnit: true,
    series: RANKERS.map(([name, title]) => ({ name: title, points: rankers[name].curve })),
  });
  return markup`<div class="wide">${tableHtml(figuresOf(rankers))}</div>
<p>${verdictOf(result)}</p>
${new Html(plot)}
<h2>${caughtHeading(result)}</h2>
<div class="wide">${tableHtml(fixTableOf(caughtOf(result)))}</div>
<h2>The others</h2>
<div class="wide">${tableHtml(fixTableOf(result.fixes.filter(({ caught }) => !caught)))}</div>`;
}

export async function backtestHtml(result: BacktestResult): Promise<string> {
  const body = markup`<p>${introductionOf(result)} <span class="note">${CAVEAT}</span></p>
${result.warnings.map(({ path, message }) => markup`<p class="warning">${printable(`${path}: ${message}`)}</p>`)}
${result.rankers ? await findingsHtml(result, result.rankers) : markup`<p class="warning">${result.note ?? ''}</p>`}`;
  const style =
    '.wide { overflow-x: auto } td:nth-child(n + 4) { overflow-wrap: anywhere; min-width: 12rem }';
  return page('Faultline: would it have helped?', body, style);
}
