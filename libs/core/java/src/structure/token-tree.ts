import { endOf, type Token } from '../lexer';
import { countLineBreaks } from '../scanner';
import type { Extent, TokenSpan } from './model';

/** A named node of the syntax tree, placed by tokens, so that it does not matter how the text was laid out for parsing. */
export interface TreeNode extends TokenSpan {
  type: string;
  /** Its role in its parent, such as `condition`. */
  field: string;
  parent?: TreeNode;
  children: TreeNode[];
}

export interface TokenTree {
  tokens: Token[];
  /** Parents before their children. A list, since a long sum nests too deeply for recursion. */
  nodes: TreeNode[];
  /** False if the file has a syntax error. The nodes are then what could be recovered. */
  isSound: boolean;
}

export const childIn = (node: TreeNode | undefined, field: string): TreeNode | undefined =>
  node?.children.find((child) => child.field === field);

export const childOfType = (node: TreeNode | undefined, type: string): TreeNode | undefined =>
  node?.children.find((child) => child.type === type);

export const holds = ({ from, to }: TokenSpan, at: number): boolean => from <= at && at < to;

export function extentOf(tokens: Token[], { from, to }: TokenSpan): Extent {
  const [first, last] = [tokens[from], tokens[to - 1]];
  const lastLine =
    last.line + (last.text.startsWith('"""') ? countLineBreaks(last.text, 0, last.text.length) : 0);
  return { from, to, start: first.start, end: endOf(last), firstLine: first.line, lastLine };
}
