import { InputError } from '@faultline/errors';
import { type CodeUnit, type JavaParser, lex, type Token } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';

type Content = Omit<DataRecord, 'origin'>;

export function parseRecord(parser: JavaParser, { row, file }: Content, withRoles: boolean): CodeUnit {
  if (row) return parser.parseRow(row, withRoles);
  if (file) return parser.parseFile(file.source, withRoles);
  throw new InputError('the record holds neither a row nor a file');
}

/** Much quicker than parsing, where tokens are enough. */
export function tokensOf({ row, file }: Content, keepComments = false): Token[] {
  if (!row) return lex(file?.source ?? '', keepComments);
  return lex(row.contextBefore, keepComments).concat(
    lex(row.instance, keepComments),
    lex(row.contextAfter, keepComments),
  );
}

/** For each function, its scored lines. A line that functions share is listed for the first. */
export function ownLinesOf({ functions }: CodeUnit): number[][] {
  // Functions and their lines are in order.
  let last = 0;
  return functions.map(({ lines }) => {
    const own: number[] = [];
    for (const { scored, number } of lines) if (scored && number > last) own.push((last = number));
    return own;
  });
}

/** As the field `scored_lines` has them. */
export const scoredLinesOf = (unit: CodeUnit): number[][] =>
  ownLinesOf(unit).filter((lines) => lines.length > 0);
