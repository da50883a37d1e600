import type { Diagnostic, Evidence, ExcerptLine, Findings, Patch, RuleInfo } from '@faultline/findings';
import { displayed, painted } from '../paint';
import { printable } from '../text';
import { editText } from './edit-text';
import { piecesOf } from './marks';

const MAX_COLUMNS = 160;

function excerptText(excerpt: ExcerptLine[], lastLine: number, hasColour: boolean): string[] {
  const indent = Math.min(...excerpt.map(({ text }) => displayed(text).search(/\S/)));
  const gutter = (label: number | ''): string => `  ${String(label).padStart(String(lastLine).length)} | `;
  return excerpt.flatMap(({ line, text, marks, isContext }) => {
    let column = -indent;
    const pieces = piecesOf(text.trimEnd(), marks).map((piece) => {
      const shown = displayed(piece.text);
      const visible = shown.slice(Math.max(0, -column), Math.max(0, MAX_COLUMNS - column));
      column += shown.length;
      return { ...piece, text: visible };
    });
    const code =
      pieces
        .map((piece) => (piece.isMarked ? painted(piece.text, hasColour, 'marked') : piece.text))
        .join('') + (column > MAX_COLUMNS ? '…' : '');
    if (isContext) return [painted(gutter(line) + code, hasColour, 'dim')];
    const carets = pieces
      .map((piece) => (piece.isMarked ? '^' : ' ').repeat(piece.text.length))
      .join('')
      .trimEnd();
    return [gutter(line) + code, ...(carets && !hasColour ? [gutter('') + carets] : [])];
  });
}

function headingOf(diagnostic: Diagnostic, rule: RuleInfo, hasColour: boolean): string[] {
  const { path, range, standing, message } = diagnostic;
  const place = `${printable(path)}:${range.line}`;
  const name = diagnostic.function === undefined ? '' : printable(diagnostic.function);
  const [first, ...others] = standing?.labels ?? [rule.id];
  const labels = [painted(first, hasColour, 'score'), ...others];
  const parts =
    rule.isOfFunctions && standing
      ? [painted(`${standing.rank}. ${name}`, hasColour, 'bold'), place, ...labels]
      : [painted(place, hasColour, 'bold'), ...labels, ...(name ? [`in ${name}`] : [])];
  // A ranked place's message only repeats its labels and reasons.
  return [parts.join('  '), ...(standing ? [] : [`  ${printable(message)}`])];
}

/** The sentence, with the place that it speaks of. */
export function evidenceText(evidence: Evidence): string {
  return evidence.kind === 'place'
    ? `${evidence.message}: ${evidence.path}:${evidence.range.line}`
    : evidence.message;
}

/** Each edit under its place. */
export function patchText(patch: Patch, nameOf: (path: string) => string, hasColour: boolean): string[] {
  return patch.flatMap(({ path, edits }) =>
    edits.flatMap(({ line, removed, insert }) => [
      painted(`  ${printable(nameOf(path))}:${line}`, hasColour, 'dim'),
      ...editText(removed, insert, hasColour),
    ]),
  );
}

/** A paragraph for each diagnostic. `nameOf` shortens the paths of patches. */
export function* findingsText(
  { rules, diagnostics }: Omit<Findings, 'notices'>,
  hasColour: boolean,
  nameOf = (path: string): string => path,
): Generator<string> {
  const ruleById = new Map(rules.map((rule) => [rule.id, rule]));
  for (const diagnostic of diagnostics) {
    const rule = ruleById.get(diagnostic.rule) as RuleInfo;
    const { range, excerpt = [], evidence, fixes } = diagnostic;
    yield [
      ...headingOf(diagnostic, rule, hasColour),
      ...excerptText(excerpt, range.endLine + (rule.isOfFunctions ? 0 : 1), hasColour),
      ...evidence.map((each) => `  - ${printable(evidenceText(each))}`),
      ...fixes.flatMap(({ title, patch }) => [
        `  ${printable(title)}:`,
        ...patchText(patch, nameOf, hasColour),
      ]),
      '',
    ].join('\n');
  }
}
