import type { FileDetail, Finding } from '@faultline/scan';
import { printable } from '../text';
import { ADVICE, piecesOf, type ScanReport, summaryOf } from './scan-report';

const MAX_COLUMNS = 160;
const STYLES = { bold: '1', dim: '2', score: '33', driver: '1;4;31' };

type Paint = (style: keyof typeof STYLES, text: string) => string;

const displayed = (text: string): string => printable(text.replaceAll('\t', '    '));

function excerptOf(
  { line }: Finding,
  { text, scores }: FileDetail,
  paint: Paint,
  hasColour: boolean,
): string[] {
  const numbers = [line - 1, line, line + 1].filter((number) => text[number - 1]?.trim());
  const indent = Math.min(...numbers.map((number) => displayed(text[number - 1]).search(/\S/)));
  const gutter = (label: number | ''): string => `  ${String(label).padStart(String(line + 1).length)} | `;
  return numbers.flatMap((number) => {
    let column = -indent;
    const pieces = piecesOf(text[number - 1].trimEnd(), number === line ? scores.get(line)?.drivers : []).map(
      (piece) => {
        const shown = displayed(piece.text);
        const visible = shown.slice(Math.max(0, -column), Math.max(0, MAX_COLUMNS - column));
        column += shown.length;
        return { ...piece, text: visible };
      },
    );
    const code =
      pieces.map((piece) => (piece.isDriver ? paint('driver', piece.text) : piece.text)).join('') +
      (column > MAX_COLUMNS ? '…' : '');
    if (number !== line) return [paint('dim', gutter(number) + code)];
    const carets = pieces
      .map((piece) => (piece.isDriver ? '^' : ' ').repeat(piece.text.length))
      .join('')
      .trimEnd();
    return [gutter(number) + code, ...(carets && !hasColour ? [gutter('') + carets] : [])];
  });
}

export function* scanText(report: ScanReport, hasColour: boolean): Generator<string> {
  const paint: Paint = (style, text) => (hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  for (const finding of report.findings) {
    const { path, line, score, percentile } = finding;
    const detail = report.details.get(path);
    const heading = [
      paint('bold', `${printable(path)}:${line}`),
      paint('score', `score ${score.toFixed(3)}`),
      `percentile ${percentile.toFixed(1)}`,
      `in ${printable(finding.function)}`,
    ];
    yield [heading.join('  '), ...(detail ? excerptOf(finding, detail, paint, hasColour) : []), ''].join(
      '\n',
    );
  }
  for (const { path, reason } of report.skipped) yield printable(`skipped ${path}: ${reason}`);
  yield printable(summaryOf(report));
  if (report.findings.length > 0) yield paint('dim', ADVICE);
}
