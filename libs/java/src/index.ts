export { type CodeFunction, type CodeLine, type CodeUnit, splitLines } from './code-unit';
export { decodeSource, detectUnicode, guessCodePage } from './decode';
export { isTestPath } from './files/classify';
export { isGeneratedPath, isGeneratedSource } from './files/generated';
export { findJavaFiles, isJavaPath, type Skipped } from './files/find-files';
export { decodeWithinLimit, MAX_SOURCE_BYTES, readSourceFile } from './files/read-source';
export { abstractToken, endOf, lex, type Token } from './lexer';
export { JavaParser, type Outline } from './parser';
export { escapeOf } from './files/boundary';
