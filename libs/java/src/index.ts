export type { CodeFunction, CodeLine, CodeUnit } from './code-unit';
export { splitLines } from './code-unit';
export { decodeSource, detectUnicode } from './decode';
export { abstractToken, lex, type Token, type TokenKind } from './lexer';
export { JavaParser, type RowFragments } from './parser';
export { findJavaFiles, type Skipped } from './files/find-files';
export { readSourceFile } from './files/read-source';
