import { type Html, markup, page } from '../../html';
import { count, printable } from '../../text';
import {
  ADVICE,
  type FileDetail,
  type Finding,
  type FunctionFinding,
  piecesOf,
  type ScanReport,
  summaryOf,
} from '../scan-report';
import { HEAT_STYLE, heatOf, LEGEND } from './heat';
import { Links } from './links';
import { MAP_STYLE, mapOf, packagesOf } from './map';

const STYLE = `
body { overflow-wrap: anywhere } nav a { margin-right: 1rem }
code, .source { font: 13px/1.45 ui-monospace, "DejaVu Sans Mono", monospace }
.ranked { width: 100% } .ranked td { vertical-align: baseline; padding-block: .6rem }
.ranked td:first-child, .ranked th:first-child { width: 1%; white-space: nowrap; text-align: right; font-weight: 600 }
.ranked code { display: block; margin: .25rem 0; padding: .2rem .5rem; background: #f6f8fa; border-radius: 4px }
.ranked code a { color: #59636e; margin-right: 1ch } .ranked .note { font-size: .9em }
.ranked ul { margin: .2rem 0 0; padding-left: 1.2rem; color: #59636e; font-size: .9em }
summary { cursor: pointer; font-weight: 600; margin: .6rem 0 .4rem }
.source { border: 1px solid #d8dee4; border-radius: 6px; overflow-x: auto; tab-size: 4 }
.source div { white-space: pre; min-width: max-content; scroll-margin-top: 30vh }
.source div::before { content: attr(data-line); display: inline-block; width: 5ch; margin-right: 1ch; text-align: right; color: #59636e }
.source div::after { content: attr(data-rank); float: right; margin: 0 1ch; color: #59636e }
.source div:target { outline: 2px solid #0b63ce; outline-offset: -2px }
mark { background: none; color: inherit; font-weight: 700; text-decoration: underline 2px }`;

function codeOf({ text, drivers }: FileDetail, line: number): Html[] {
  return piecesOf(text[line - 1] ?? '', drivers.get(line)).map((piece) =>
    piece.isDriver ? markup`<mark>${printable(piece.text)}</mark>` : markup`${printable(piece.text)}`,
  );
}

function rankedTable(id: string, noun: string, rows: [rank: number, content: Html][]): Html {
  return markup`<table class="ranked" id="${id}"><thead><tr><th>Rank</th><th>${noun}</th></tr></thead><tbody>
${rows.map(([rank, content]) => markup`<tr><td>${rank.toLocaleString('en')}</td><td>${content}</td></tr>\n`)}</tbody></table>`;
}

class ScanPage {
  private readonly links: Links;

  constructor(private readonly report: ScanReport) {
    this.links = new Links(report);
  }

  body(): Html {
    const { report, links } = this;
    const { findings, functions, details, skipped, warnings, summary } = report;
    const problems = [
      ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}`),
      ...warnings.map(({ path, message }) => `${path}: ${message}`),
    ];
    const listed = new Set(findings.map(({ path }) => path));
    // A line that is listed for tripping the gate can rank far below the one before it.
    const rankAt = (index: number): number => Math.max(index + 1, report.rankOf(findings[index].priority));
    return markup`<p>${summaryOf(report)} <span class="note">${ADVICE}</span></p>
<nav><a href="#functions">Functions</a><a href="#ranking">Lines</a><a href="#packages">Packages</a><a href="#source">Source</a>${problems.length > 0 && markup`<a class="warning" href="#warnings">${count(problems.length, 'warning')}</a>`}</nav>
<h2>Map</h2>
<p class="note">Packages and files by their number of lines, shaded by mean priority: ${LEGEND}</p>
${summary.lines > 0 && mapOf(report, links)}
<h2>Functions</h2>
${rankedTable(
  'functions',
  'Function',
  functions.map((fn, index) => [index + 1, this.functionOf(fn)]),
)}
<h2>Lines</h2>
${rankedTable(
  'ranking',
  'Line',
  findings.map((finding, index) => [rankAt(index), this.lineOf(finding)]),
)}
<div id="warnings">${problems.map((problem) => markup`<p class="warning">${printable(problem)}</p>`)}</div>
<h2 id="source">Source</h2>
<p class="note">Lines are shaded by rank: ${LEGEND} <mark>Marked tokens</mark> drove the model's score.
${details.size < report.files.length && `These are the ${details.size} files that rank highest.`}</p>
${[...details].map(([path, detail]) => this.sourceOf(path, detail, listed.has(path)))}
<h2 id="packages">Packages</h2>
${packagesOf(report, links)}`;
  }

  private functionOf({ path, function: name, line, priority, reasons, lines }: FunctionFinding): Html {
    return markup`<a href="${this.links.to(path, line)}"><strong>${printable(name)}</strong></a>
<span class="note">priority ${priority.toFixed(3)} · ${printable(path)}</span>
${lines.map((best) => markup`<code><a href="${this.links.to(path, best.line)}">${best.line}</a>${printable(best.text)}</code>`)}
<ul>${reasons.map((reason) => markup`<li>${printable(reason)}</li>`)}</ul>`;
  }

  private lineOf({ path, line, score, priority, function: name, text, reasons }: Finding): Html {
    const detail = this.report.details.get(path);
    return markup`<a href="${this.links.to(path, line)}">${printable(path)}:${line}</a>
<span class="note">in ${printable(name)} · ${this.report.history.length > 0 && `priority ${priority.toFixed(3)} · `}score ${score.toFixed(3)}</span>
<code>${detail ? codeOf(detail, line) : printable(text)}</code>
<ul>${reasons.map((reason) => markup`<li>${printable(reason)}</li>`)}</ul>`;
  }

  private sourceOf(path: string, detail: FileDetail, isOpen: boolean): Html {
    const lines = detail.text.map((_, index) => {
      const scored = detail.lines.get(index + 1);
      const rank = scored ? this.report.rankOf(scored.priority) : 0;
      const heat =
        scored &&
        markup` class="${heatOf(rank, this.report.summary.lines)}" data-rank="#${rank.toLocaleString('en')}" title="score ${scored.score.toFixed(3)}"`;
      return markup`<div id="${this.links.lineId(path, index + 1)}" data-line="${index + 1}"${heat}>${codeOf(detail, index + 1)}</div>\n`;
    });
    return markup`<details${isOpen && markup` open`}><summary>${printable(path)}</summary><div class="source">${lines}</div></details>\n`;
  }
}

export function scanHtml(report: ScanReport): string {
  return page('Faultline: lines to read first', new ScanPage(report).body(), STYLE + HEAT_STYLE + MAP_STYLE);
}
