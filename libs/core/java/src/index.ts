export { type CodeFunction, type CodeLine, type CodeUnit, splitLines } from './code-unit';
export { decodeSource, detectUnicode, guessCodePage } from './decode';
export { isTestPath } from './files/classify';
export { isGeneratedPath, isGeneratedSource } from './files/generated';
export { findJavaFiles, isJavaPath, type Skipped } from './files/find-files';
export { decodeWithinLimit, MAX_SOURCE_BYTES, readSourceFile } from './files/read-source';
export { abstractToken, endOf, lex, type Token } from './lexer';
export { JavaParser, type Outline } from './parser';
export { escapeOf } from './files/boundary';
export { Declarations } from './partial/declarations';
export { gapChecker } from './partial/gap-checker';
export type { SyntaxNode } from './syntax-tree';
export { skeletonOf } from './partial/skeleton';
export {
  balanceOf,
  type Call,
  callAt,
  callsOf,
  depthChangeOf,
  type Expression,
  expressionsOf,
  isCondition,
  PRIMITIVE,
} from './partial/line-syntax';
export type {
  Extent,
  FunctionDeclaration,
  Statement,
  StatementKind,
  TokenSpan,
  TypeDeclaration,
  Variable,
  VariableKind,
  WrittenType,
} from './structure/model';
export { type Reach, Scope } from './structure/scope';
export { type Place, type Structure, structureOf } from './structure/structure';
export { isName, looksLikeType, tokenKindOf } from './token-kinds';
