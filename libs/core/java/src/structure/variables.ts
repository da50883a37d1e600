import type { Token } from '../lexer';
import type { TokenSpan, Variable, VariableKind } from './model';
import { patternScope } from './pattern-scope';
import { childIn, childOfType, extentOf, type TreeNode } from './token-tree';
import { dimensionsOf, isMisread, modifiersOf, writtenType } from './written-types';

const KINDS = new Map<string, VariableKind>([
  ['local_variable_declaration', 'local'],
  ['field_declaration', 'field'],
  ['constant_declaration', 'field'],
  ['enum_constant', 'enum-constant'],
  ['formal_parameter', 'parameter'],
  ['spread_parameter', 'parameter'],
  ['inferred_parameters', 'parameter'],
  ['lambda_expression', 'parameter'],
  ['catch_formal_parameter', 'exception'],
  ['enhanced_for_statement', 'for-each'],
  ['resource', 'resource'],
  ['instanceof_expression', 'pattern'],
  ['type_pattern', 'pattern'],
  ['record_pattern_component', 'pattern'],
]);

export const isMember = ({ kind }: Pick<Variable, 'kind'>): boolean =>
  kind === 'field' || kind === 'enum-constant' || kind === 'record-component';

function namesIn(node: TreeNode): TreeNode[] {
  const areBare = /^(?:inferred_parameters|type_pattern|record_pattern_component)$/.test(node.type);
  const field = node.type === 'lambda_expression' ? 'parameters' : 'name';
  return node.children.flatMap((child) => {
    if (child.type === 'variable_declarator') return namesIn(child);
    return child.type === 'identifier' && (areBare || child.field === field) ? [child] : [];
  });
}

export function typeIn(node: TreeNode): TreeNode | undefined {
  if (node.type === 'instanceof_expression') return childIn(node, 'right');
  return node.children.find(({ type, field }) => field === 'type' || /_type$|type_identifier$/.test(type));
}

function scopeOf(tokens: Token[], kind: VariableKind, node: TreeNode, name: TreeNode): TokenSpan[] {
  const { parent = node } = node;
  const upTo = (last: TreeNode = parent): TokenSpan[] => [{ from: name.to, to: last.to }];
  const all = (holder?: TreeNode): TokenSpan[] => (holder ? [{ from: holder.from, to: holder.to }] : []);
  switch (kind) {
    case 'local':
      return upTo(parent.type === 'switch_block_statement_group' ? parent.parent : parent);
    case 'parameter':
      if (node.type === 'lambda_expression') return upTo(node);
      return upTo(node.type === 'inferred_parameters' ? parent : parent.parent);
    case 'exception':
      return upTo(parent);
    case 'for-each':
      return all(childIn(node, 'body'));
    case 'resource':
      return upTo(childIn(parent.parent, 'body'));
    case 'pattern':
      return patternScope(tokens, node);
    case 'record-component':
      return all(childIn(parent.parent, 'body'));
    default:
      return all(parent.type === 'enum_body_declarations' ? parent.parent : parent);
  }
}

/** The variables that this very node declares. */
export function variablesOf(tokens: Token[], node: TreeNode): Variable[] {
  const isComponent =
    node.parent?.type === 'formal_parameters' && node.parent.parent?.type === 'record_declaration';
  const kind = isComponent ? 'record-component' : KINDS.get(node.type);
  if (!kind) return [];
  const [type, modifiers] = [typeIn(node), modifiersOf(tokens, node)];
  if (isMisread(tokens, type)) return [];
  const isStatic =
    modifiers.includes('static') || node.type === 'constant_declaration' || kind === 'enum-constant';
  return namesIn(node).map((name, index) => {
    const declarator = name.parent ?? node;
    const value =
      kind === 'for-each' ? undefined : (childIn(declarator, 'value') ?? childOfType(node, 'argument_list'));
    const brackets = dimensionsOf(tokens, declarator) + Number(node.type === 'spread_parameter');
    const written = { from: (type ?? name).from, to: name.to };
    const isInExpression = kind === 'for-each' || kind === 'pattern' || (kind === 'parameter' && !type);
    return {
      kind,
      name: tokens[name.from].text,
      at: name.from,
      type: type && writtenType(tokens, type, brackets),
      sharesType: type !== undefined && index > 0,
      modifiers,
      isStatic,
      initializer: value && extentOf(tokens, value),
      scope: scopeOf(tokens, kind, node, name),
      ...extentOf(tokens, isInExpression ? written : node),
    };
  });
}
