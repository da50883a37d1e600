import { runRule, SUSPECT_FUNCTION, SUSPECT_LINE, suspicionText } from '@faultline/findings';
import { FINDINGS_STYLE, findingsTable, sourceHtml, type SourceLine } from '../findings/html';
import { type Html, markup, page } from '../html';
import { HEAT_STYLE } from '../scan/page/heat';
import { printable } from '../text';
import { listedOf, type LocateListing, summaryOf, titleOf } from './listing';
import type { FailedTest, LocateReport } from './locate-result';

/** For each shade but the palest, the last rank that is so dark. A reader goes by rank, however many lines ran. */
const SHADES = [30, 10, 3, 1];
const MAX_TRACE_LINES = 200;

const STYLE = `
body { max-width: 110rem } h2 { margin-top: 1rem }
.panes { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); gap: 2rem; align-items: start }
.panes > * { overflow: auto }
.failure { border-left: 4px solid #cf222e; padding: .1rem .8rem; margin: .6rem 0; background: #fff5f5 }
.failure p { margin: .4rem 0 } .failure summary { font-weight: 400; color: #59636e }
.failure pre { font-size: 12px; margin: .4rem 0; max-height: 16rem; overflow: auto; tab-size: 2 }
.source { overflow: visible; min-width: min-content } .source .heat5 { scroll-initial-target: nearest }
.failure .message { white-space: pre-wrap }
@media (min-width: 60rem) { .panes > * { max-height: calc(100vh - 9rem); } body { margin-block: 1rem } }
@media (max-width: 60rem) { .panes { grid-template-columns: minmax(0, 1fr) } }`;

const LEGEND = markup`<span class="legend">${SHADES.toReversed().map(
  (rank, index) => markup`<span class="heat${5 - index}">${rank === 1 ? 'first' : `first ${rank}`}</span>`,
)}<span class="heat1">others</span></span>`;

function linesText(text: string): string {
  const lines = text.split(/\r?\n/);
  const rest = lines.length > MAX_TRACE_LINES ? ['…'] : [];
  return [...lines.slice(0, MAX_TRACE_LINES), ...rest].map(printable).join('\n');
}

function failureHtml(failure: FailedTest): Html {
  return markup`<div class="failure"><p><strong>${printable(titleOf(failure))}</strong></p>
<pre class="message">${linesText(failure.message)}</pre>
${failure.trace !== '' && markup`<details><summary>Stack trace</summary><pre>${linesText(failure.trace)}</pre></details>`}</div>\n`;
}

export function locateHtml(report: LocateReport, listing: LocateListing): string {
  const listed = listedOf(report, listing);
  const paths = [...new Set([...listed.findings, ...listed.functions].map(({ path }) => path))];
  // Ids are numbers, since a path can hold anything.
  const idOf = (path: string, line: number): string => `f${paths.indexOf(path)}-${line}`;
  const linkTo = (path: string, line: number): string => `#${idOf(path, line)}`;
  const heat = new Map(
    report.findings.map(({ path, line, suspicion, reasons }, index) => {
      const shade = `heat${1 + SHADES.filter((last) => index < last).length}`;
      const title = printable([suspicionText(suspicion), ...reasons].join('; '));
      return [`${line} ${path}`, { shade, rank: index + 1, title }];
    }),
  );
  const linesOf = (path: string): SourceLine[] =>
    (report.sources.get(path) ?? []).map((text, index) => ({
      id: idOf(path, index + 1),
      text,
      heat: heat.get(`${index + 1} ${path}`),
    }));
  const tables = [
    markup`<h2>Lines</h2>${findingsTable('ranking', SUSPECT_LINE, runRule(SUSPECT_LINE, listed), linkTo)}`,
    markup`<h2>Functions</h2>${findingsTable('functions', SUSPECT_FUNCTION, runRule(SUSPECT_FUNCTION, listed), linkTo)}`,
  ];
  const [first, ...others] = report.failed.map(failureHtml);
  const body = markup`<p>${printable(summaryOf(listed, listing.by))}</p>
<div class="panes"><section><h2>Failure</h2>
${first}${others.length > 0 && markup`<details><summary>${others.length} more</summary>${others}</details>`}
${report.warnings.map((warning) => markup`<p class="warning">${printable(warning)}</p>`)}
${listing.by === 'function' ? tables.toReversed() : tables}</section>
<section><h2>Source</h2>
<p class="note">Lines are shaded by rank: ${LEGEND}</p>
${paths.map((path) => sourceHtml(path, linesOf(path), true))}</section></div>`;
  return page('Faultline: where the failure comes from', body, FINDINGS_STYLE + HEAT_STYLE + STYLE);
}
