import type { Node, Tree } from 'web-tree-sitter';

/** A node of tree-sitter's tree, as plain data. Offsets are in UTF-16 units. */
export interface SyntaxNode {
  type: string;
  /** Its role in its parent, such as `condition`. */
  field?: string;
  start: number;
  end: number;
  text: string;
  /** tree-sitter's S-expression: the types and fields from here down, without any spelling. */
  shape: string;
  children: SyntaxNode[];
}

/** Keeps this copy, and whatever walks it, within the stack. */
const MAX_DEPTH = 300;

function copyOf(node: Node, source: string, depth: number, field?: string): SyntaxNode | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const children: SyntaxNode[] = [];
  for (const [index, child] of node.children.entries()) {
    const copy = copyOf(child, source, depth + 1, node.fieldNameForChild(index) ?? undefined);
    if (!copy) return undefined;
    children.push(copy);
  }
  const { type, startIndex: start, endIndex: end } = node;
  return { type, field, start, end, text: source.slice(start, end), shape: node.toString(), children };
}

/** Frees the tree. Without one, or with one too deep, the whole text is one node of type `ERROR`. */
export function plainTree(tree: Tree | null, text: string): SyntaxNode {
  try {
    const root = tree && copyOf(tree.rootNode, text, 0);
    return root ?? { type: 'ERROR', start: 0, end: text.length, text, shape: '(ERROR)', children: [] };
  } finally {
    tree?.delete();
  }
}
