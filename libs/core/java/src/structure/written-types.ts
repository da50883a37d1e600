import type { Token } from '../lexer';
import type { WrittenType } from './model';
import { childIn, childOfType, extentOf, type TreeNode } from './token-tree';

const isAnnotation = ({ type }: TreeNode): boolean => type.endsWith('annotation');

/** After a syntax error, the parser may read `return x;` as the declaration of an `x`. */
export const isMisread = (tokens: Token[], type?: TreeNode): boolean =>
  type?.type === 'type_identifier' && tokens[type.from].kind === 'keyword';

/** The parts of a qualified name. Empty for an array or a primitive. */
export function pathOf(tokens: Token[], type?: TreeNode): string[] {
  const path: string[] = [];
  for (let node = type; node && /^(?:generic_type|annotated_type|\w*type_identifier)$/.test(node.type);) {
    if (node.type.endsWith('type_identifier')) path.unshift(tokens[node.to - 1].text);
    node = node.children.find((child) => !isAnnotation(child));
  }
  return path;
}

function spell(tokens: Token[], { from, to }: TreeNode): string {
  let spelt = '';
  for (const { text } of tokens.slice(from, to)) {
    const needsSpace =
      /[,|&]$/.test(spelt.slice(-1)) || (/^[\p{L}_$|&]/u.test(text) && /[^<.@(]/.test(spelt.slice(-1)));
    spelt += needsSpace ? ` ${text}` : text;
  }
  return spelt;
}

/** `brackets` counts the dimensions that are written apart from the type, as in `int a[]` and `int... a`. */
export function writtenType(tokens: Token[], node: TreeNode, brackets: number): WrittenType {
  const element = node.type === 'catch_type' ? node.children.at(-1) : (childIn(node, 'element') ?? node);
  const name = pathOf(tokens, element).at(-1) ?? tokens[node.from].text;
  return {
    text: spell(tokens, node) + '[]'.repeat(brackets),
    simpleName: brackets > 0 || node.type === 'array_type' ? `${name}[]` : name,
    extent: extentOf(tokens, node),
  };
}

export function dimensionsOf(tokens: Token[], node: TreeNode): number {
  const dimensions = childIn(node, 'dimensions');
  return dimensions
    ? tokens.slice(dimensions.from, dimensions.to).filter(({ text }) => text === '[').length
    : 0;
}

export function modifiersOf(tokens: Token[], declaration: TreeNode): string[] {
  const modifiers = childOfType(declaration, 'modifiers');
  if (!modifiers) return [];
  const words = tokens.slice(modifiers.from, modifiers.to).map(({ text }) => text);
  for (const { from, to } of modifiers.children) words.fill('', from - modifiers.from, to - modifiers.from);
  return words.filter(Boolean);
}
