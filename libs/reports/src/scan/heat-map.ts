import type { FileDetail } from '@faultline/scan';
import { type Html, markup, page } from '../html';
import { printable } from '../text';
import { ADVICE, piecesOf, type ScanReport, summaryOf } from './scan-report';

/** The percentiles at which each shade begins. */
const SHADES = [50, 75, 90, 97, 99];

const STYLE = `
code, .source { font: 13px/1.45 ui-monospace, "DejaVu Sans Mono", monospace }
#ranking td { vertical-align: baseline } #ranking code { overflow-wrap: anywhere }
summary { cursor: pointer; font-weight: 600; margin: 1.2rem 0 .4rem }
.source { border: 1px solid #d8dee4; border-radius: 6px; overflow-x: auto; tab-size: 4 }
.source div { white-space: pre; min-width: max-content; scroll-margin-top: 30vh }
.source div::before { content: attr(data-line); display: inline-block; width: 5ch; margin-right: 1ch; text-align: right; color: #59636e }
.source div::after { content: attr(data-score); float: right; margin: 0 1ch; color: #59636e }
.source div:target { outline: 2px solid #0b63ce; outline-offset: -2px }
mark { background: none; color: inherit; font-weight: 700; text-decoration: underline 2px }
.legend span { padding: .1rem .6rem }
.heat1 { background: #fff8e6 } .heat2 { background: #ffecbd } .heat3 { background: #ffd699 } .heat4 { background: #ffb682 } .heat5 { background: #ff9478 }`;

const heatOf = (percentile: number): number => SHADES.filter((from) => percentile >= from).length;

function codeOf({ text, scores }: FileDetail, line: number): Html[] {
  return piecesOf(text[line - 1] ?? '', scores.get(line)?.drivers).map((piece) =>
    piece.isDriver ? markup`<mark>${printable(piece.text)}</mark>` : markup`${printable(piece.text)}`,
  );
}

function sourceOf(path: string, detail: FileDetail, file: number, isOpen: boolean): Html {
  const lines = detail.text.map((_, index) => {
    const scored = detail.scores.get(index + 1);
    const heat =
      scored &&
      markup` class="heat${heatOf(scored.percentile)}" data-score="${scored.score.toFixed(3)}" title="percentile ${scored.percentile}"`;
    return markup`<div id="f${file}-${index + 1}" data-line="${index + 1}"${heat}>${codeOf(detail, index + 1)}</div>\n`;
  });
  return markup`<details${isOpen && markup` open`}><summary>${printable(path)}</summary><div class="source">${lines}</div></details>\n`;
}

export function scanHtml(report: ScanReport): string {
  const { findings, details, skipped, warnings, summary } = report;
  const files = new Map([...details.keys()].map((path, index) => [path, index]));
  const listed = new Set(findings.map(({ path }) => path));
  const rows = findings.map(({ path, line, score, percentile, function: name, text }, rank) => {
    const detail = details.get(path);
    return markup`<tr><td>${rank + 1}</td><td><a href="#f${files.get(path)}-${line}">${printable(path)}:${line}</a></td>
<td class="heat${heatOf(percentile)}">${score.toFixed(3)}</td><td>${percentile.toFixed(1)}</td><td>${name}</td>
<td><code>${detail ? codeOf(detail, line) : text}</code></td></tr>\n`;
  });
  const problems = [
    ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}`),
    ...warnings.map(({ path, message }) => `${path}: ${message}`),
  ];
  const body = markup`<p>${summaryOf(report)} <span class="note">${ADVICE}</span></p>
<table id="ranking"><thead><tr><th>Rank</th><th>Line</th><th>Score</th><th>Percentile</th><th>Function</th><th>Code</th></tr></thead><tbody>${rows}</tbody></table>
${problems.map((problem) => markup`<p class="warning">${printable(problem)}</p>`)}
<h2>Source</h2>
<p class="legend">Percentile from ${SHADES.map((from, index) => markup`<span class="heat${index + 1}">${from}</span>`)}
<mark>Marked tokens</mark> drove the score.
${details.size < summary.files && `These are the ${details.size} files with the highest scores.`}</p>
${[...details].map(([path, detail], file) => sourceOf(path, detail, file, listed.has(path)))}`;
  return page('Faultline: lines to read first', body, STYLE);
}
