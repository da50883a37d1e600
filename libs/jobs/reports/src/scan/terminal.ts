import { printable } from '../text';
import {
  ADVICE,
  type FileDetail,
  type Finding,
  type FunctionFinding,
  piecesOf,
  type ScanReport,
  summaryOf,
  unlistedGateLines,
} from './scan-report';

const MAX_COLUMNS = 160;
const STYLES = { bold: '1', dim: '2', score: '33', driver: '1;4;31' };

type Paint = (style: keyof typeof STYLES, text: string) => string;

const displayed = (text: string): string => printable(text.replaceAll('\t', '    '));

function excerptOf(
  { line }: Finding,
  { text, drivers }: FileDetail,
  paint: Paint,
  hasColour: boolean,
): string[] {
  const numbers = [line - 1, line, line + 1].filter((number) => text[number - 1]?.trim());
  const indent = Math.min(...numbers.map((number) => displayed(text[number - 1]).search(/\S/)));
  const gutter = (label: number | ''): string => `  ${String(label).padStart(String(line + 1).length)} | `;
  return numbers.flatMap((number) => {
    let column = -indent;
    const pieces = piecesOf(text[number - 1].trimEnd(), number === line ? drivers.get(line) : []).map(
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

const reasonsOf = ({ reasons }: Finding | FunctionFinding): string[] =>
  reasons.map((reason) => `  - ${printable(reason)}`);

function lineText(
  finding: Finding,
  { details, history }: ScanReport,
  paint: Paint,
  hasColour: boolean,
): string[] {
  const { path, line, score, percentile, priority } = finding;
  const detail = details.get(path);
  const figures =
    history.length > 0
      ? [paint('score', `priority ${priority.toFixed(3)}`), `score ${score.toFixed(3)}`]
      : [paint('score', `score ${score.toFixed(3)}`)];
  const heading = [
    paint('bold', `${printable(path)}:${line}`),
    ...figures,
    `percentile ${percentile.toFixed(1)}`,
    `in ${printable(finding.function)}`,
  ];
  return [
    heading.join('  '),
    ...(detail ? excerptOf(finding, detail, paint, hasColour) : []),
    ...reasonsOf(finding),
  ];
}

function functionText(fn: FunctionFinding, rank: number, paint: Paint): string[] {
  const heading = [
    paint('bold', `${rank}. ${printable(fn.function)}`),
    `${printable(fn.path)}:${fn.line}`,
    paint('score', `priority ${fn.priority.toFixed(3)}`),
  ];
  const lines = fn.lines.map(({ line, text }) => {
    const code = displayed(text);
    const gutter = paint('dim', `  ${String(line).padStart(String(fn.end_line).length)} | `);
    return gutter + code.slice(0, MAX_COLUMNS) + (code.length > MAX_COLUMNS ? '…' : '');
  });
  return [heading.join('  '), ...lines, ...reasonsOf(fn)];
}

export function* scanText(report: ScanReport, hasColour: boolean): Generator<string> {
  const paint: Paint = (style, text) => (hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  if (report.by === 'function')
    for (const [index, fn] of report.functions.entries())
      yield [...functionText(fn, index + 1, paint), ''].join('\n');
  for (const finding of report.by === 'line' ? report.findings : unlistedGateLines(report))
    yield [...lineText(finding, report, paint, hasColour), ''].join('\n');
  for (const { path, reason } of report.skipped) yield printable(`skipped ${path}: ${reason}`);
  yield printable(summaryOf(report));
  if (report.findings.length > 0) yield paint('dim', ADVICE);
}
