import type { Diagnostic, ExcerptLine, Mark, RuleInfo } from '@faultline/findings';
import { type Html, markup } from '../html';
import { printable } from '../text';
import { piecesOf } from './marks';
import { evidenceText } from './terminal';

export const FINDINGS_STYLE = `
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

/** Gives the address, within the page, of a line. */
type LinkTo = (path: string, line: number) => string;

export interface SourceLine {
  id: string;
  text: string;
  marks?: Mark[];
  /** For a ranked line: its class, rank and tooltip. */
  heat?: { shade: string; rank: number; title: string };
}

function codeOf({ text, marks }: Pick<ExcerptLine, 'text' | 'marks'>): Html[] {
  return piecesOf(text, marks).map((piece) =>
    piece.isMarked ? markup`<mark>${printable(piece.text)}</mark>` : markup`${printable(piece.text)}`,
  );
}

function cellOf(diagnostic: Diagnostic, rule: RuleInfo, linkTo: LinkTo): Html {
  const { path, range, evidence, standing, message } = diagnostic;
  const name = printable(diagnostic.function ?? '');
  const labels = standing?.labels ?? [printable(message)];
  const shown = diagnostic.excerpt?.filter(({ isContext }) => !isContext) ?? [
    { line: range.line, text: diagnostic.text ?? '' },
  ];
  const [title, notes] = rule.isOfFunctions
    ? [markup`<strong>${name}</strong>`, [...labels, printable(path)]]
    : [markup`${printable(path)}:${range.line}`, [...(name ? [`in ${name}`] : []), ...labels]];
  const numberOf = (line: number): Html | undefined =>
    rule.isOfFunctions ? markup`<a href="${linkTo(path, line)}">${line}</a>` : undefined;
  return markup`<a href="${linkTo(path, range.line)}">${title}</a>
<span class="note">${notes.join(' · ')}</span>
${shown.map((each) => markup`<code>${numberOf(each.line)}${codeOf(each)}</code>`)}
<ul>${evidence.map((each) => markup`<li>${printable(evidenceText(each))}</li>`)}</ul>`;
}

/** What one rule found, in its order. */
export function findingsTable(
  id: string,
  rule: RuleInfo,
  diagnostics: Iterable<Diagnostic>,
  linkTo: LinkTo,
): Html {
  const rows = [...diagnostics].map(
    (diagnostic, index) =>
      markup`<tr><td>${(diagnostic.standing?.rank ?? index + 1).toLocaleString('en')}</td><td>${cellOf(diagnostic, rule, linkTo)}</td></tr>\n`,
  );
  return markup`<table class="ranked" id="${id}"><thead><tr><th>Rank</th><th>${rule.isOfFunctions ? 'Function' : 'Line'}</th></tr></thead><tbody>
${rows}</tbody></table>`;
}

/** A whole file, with its ranked lines shaded. */
export function sourceHtml(path: string, lines: SourceLine[], isOpen: boolean): Html {
  const rows = lines.map(({ id, heat, ...code }, index) => {
    const shading =
      heat &&
      markup` class="${heat.shade}" data-rank="#${heat.rank.toLocaleString('en')}" title="${heat.title}"`;
    return markup`<div id="${id}" data-line="${index + 1}"${shading}>${codeOf(code)}</div>\n`;
  });
  return markup`<details${isOpen && markup` open`}><summary>${printable(path)}</summary><div class="source">${rows}</div></details>\n`;
}
