export type { CodeFunction, CodeLine, CodeUnit } from './code-unit';
export { splitLines } from './code-unit';
export { decodeSource, detectUnicode, guessCodePage } from './decode';
export { abstractToken, lex, type Token } from './lexer';
export { JavaParser } from './parser';
export { isGeneratedPath, isGeneratedSource, isTestPath } from './files/classify';
export { findJavaFiles, isJavaPath, type Skipped } from './files/find-files';
export { decodeWithinLimit, MAX_SOURCE_BYTES, readSourceFile } from './files/read-source';
