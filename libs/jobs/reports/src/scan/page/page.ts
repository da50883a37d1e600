import { ADVICE, READ_FIRST, READ_FUNCTION_FIRST, runRule } from '@faultline/findings';
import { FINDINGS_STYLE, findingsTable, sourceHtml, type SourceLine } from '../../findings/html';
import { type Html, markup, page } from '../../html';
import { count, printable } from '../../text';
import { type FileDetail, type ScanReport, summaryOf } from '../scan-report';
import { HEAT_STYLE, heatOf, LEGEND } from './heat';
import { Links } from './links';
import { MAP_STYLE, mapOf, packagesOf } from './map';

class ScanPage {
  private readonly links: Links;

  constructor(private readonly report: ScanReport) {
    this.links = new Links(report);
  }

  body(): Html {
    const { report, links } = this;
    const { findings, details, skipped, warnings, summary } = report;
    const problems = [
      ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}`),
      ...warnings.map(({ path, message }) => `${path}: ${message}`),
    ];
    const listed = new Set(findings.map(({ path }) => path));
    const linkTo = links.to.bind(links);
    return markup`<p>${summaryOf(report)} <span class="note">${ADVICE}</span></p>
<nav><a href="#functions">Functions</a><a href="#ranking">Lines</a><a href="#packages">Packages</a><a href="#source">Source</a>${problems.length > 0 && markup`<a class="warning" href="#warnings">${count(problems.length, 'warning')}</a>`}</nav>
<h2>Map</h2>
<p class="note">Packages and files by their number of lines, shaded by mean priority: ${LEGEND}</p>
${summary.lines > 0 && mapOf(report, links)}
<h2>Functions</h2>
${findingsTable('functions', READ_FUNCTION_FIRST, runRule(READ_FUNCTION_FIRST, report), linkTo)}
<h2>Lines</h2>
${findingsTable('ranking', READ_FIRST, runRule(READ_FIRST, report), linkTo)}
<div id="warnings">${problems.map((problem) => markup`<p class="warning">${printable(problem)}</p>`)}</div>
<h2 id="source">Source</h2>
<p class="note">Lines are shaded by rank: ${LEGEND} <mark>Marked tokens</mark> drove the model's score.
${details.size < report.files.length && `These are the ${details.size} files that rank highest.`}</p>
${[...details].map(([path, detail]) => this.sourceOf(path, detail, listed.has(path)))}
<h2 id="packages">Packages</h2>
${packagesOf(report, links)}`;
  }

  private sourceOf(path: string, detail: FileDetail, isOpen: boolean): Html {
    const lines = detail.text.map((text, index): SourceLine => {
      const scored = detail.lines.get(index + 1);
      const rank = scored ? this.report.rankOf(scored.priority) : 0;
      const shade = heatOf(rank, this.report.summary.lines);
      return {
        id: this.links.lineId(path, index + 1),
        text,
        marks: detail.drivers.get(index + 1),
        heat: scored && { shade, rank, title: `score ${scored.score.toFixed(3)}` },
      };
    });
    return sourceHtml(path, lines, isOpen);
  }
}

export function scanHtml(report: ScanReport): string {
  return page(
    'Faultline: lines to read first',
    new ScanPage(report).body(),
    FINDINGS_STYLE + HEAT_STYLE + MAP_STYLE,
  );
}
