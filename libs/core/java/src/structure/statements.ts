import type { Token } from '../lexer';
import type { Statement, StatementKind } from './model';
import { childIn, extentOf, type TreeNode } from './token-tree';

const NAMED_AS_IN_GRAMMAR: StatementKind[] = [
  'assert',
  'break',
  'continue',
  'do',
  'expression',
  'for',
  'if',
  'labeled',
  'return',
  'synchronized',
  'throw',
  'try',
  'while',
  'yield',
];

const KINDS = new Map<string, StatementKind>([
  ...NAMED_AS_IN_GRAMMAR.map((kind) => [`${kind}_statement`, kind] as const),
  ['block', 'block'],
  ['constructor_body', 'block'],
  ['enhanced_for_statement', 'for-each'],
  ['explicit_constructor_invocation', 'constructor-call'],
  ['local_variable_declaration', 'declaration'],
  ['switch_block_statement_group', 'case'],
  ['switch_expression', 'switch'],
  ['switch_rule', 'case'],
  ['try_with_resources_statement', 'try'],
]);

const LISTS_STATEMENTS = /^(?:block|constructor_body|switch_block_statement_group)$/;

function kindOf({ type, field, parent }: TreeNode): StatementKind | undefined {
  // The declaration in a loop's header is part of the loop.
  if (field === 'init') return undefined;
  if (type !== 'switch_expression') return KINDS.get(type);
  // The grammar has one node for a switch that is a statement and for one that gives a value.
  const above = parent?.type ?? '';
  const isBranch = above.endsWith('_statement') && /^(?:body|consequence|alternative)$/.test(field);
  const isStatement =
    isBranch || LISTS_STATEMENTS.test(above) || /^(?:labeled_statement|program)$/.test(above);
  return isStatement ? 'switch' : undefined;
}

function conditionOf(node: TreeNode, kind: StatementKind): TreeNode | undefined {
  if (kind === 'assert') return node.children[0];
  const condition = childIn(node, 'condition');
  return kind === 'for' ? condition : condition?.children[0];
}

/** Undefined if the node is no statement. `parent` is the nearest statement around it. */
export function statementOf(tokens: Token[], node: TreeNode, parent?: Statement): Statement | undefined {
  const kind = kindOf(node);
  if (!kind) return undefined;
  const condition = conditionOf(node, kind);
  const expression = /^(?:expression|return|throw|yield)$/.test(kind) ? node.children.at(0) : undefined;
  return {
    kind,
    parent,
    block: LISTS_STATEMENTS.test(node.parent?.type ?? '') ? parent : undefined,
    children: [],
    condition: condition && extentOf(tokens, condition),
    expression: expression && extentOf(tokens, expression),
    ...extentOf(tokens, node),
  };
}
