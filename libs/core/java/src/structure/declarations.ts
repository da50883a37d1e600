import type { Token } from '../lexer';
import type { FunctionDeclaration, TypeDeclaration } from './model';
import { childIn, childOfType, extentOf, type TreeNode } from './token-tree';
import { dimensionsOf, isMisread, modifiersOf, pathOf, writtenType } from './written-types';

const FUNCTION_KINDS = new Map<string, FunctionDeclaration['kind']>([
  ['method_declaration', 'method'],
  ['annotation_type_element_declaration', 'method'],
  ['constructor_declaration', 'constructor'],
  ['compact_constructor_declaration', 'constructor'],
  ['lambda_expression', 'lambda'],
  ['static_initializer', 'initializer'],
]);

const TYPE_KINDS = new Map([
  ['class_declaration', 'class'],
  ['interface_declaration', 'interface'],
  ['annotation_type_declaration', 'interface'],
  ['enum_declaration', 'enum'],
  ['record_declaration', 'record'],
]);

const LISTS_MEMBERS = /^(?:(?:class|interface|enum|annotation_type)_body|enum_body_declarations)$/;

export const isInTypeBody = ({ parent }: TreeNode): boolean => LISTS_MEMBERS.test(parent?.type ?? '');

/** Undefined if the node is no function. Its parameters are added as they are met. */
export function functionOf(tokens: Token[], node: TreeNode): FunctionDeclaration | undefined {
  const isBareBlock = node.type === 'block' && isInTypeBody(node);
  const kind = isBareBlock ? 'initializer' : FUNCTION_KINDS.get(node.type);
  if (!kind) return undefined;
  const [name, type] = [childIn(node, 'name'), childIn(node, 'type')];
  if (isMisread(tokens, type)) return undefined;
  const body = isBareBlock ? node : (childIn(node, 'body') ?? childOfType(node, 'block'));
  const modifiers = node.type === 'static_initializer' ? ['static'] : modifiersOf(tokens, node);
  return {
    kind,
    name: name ? tokens[name.from].text : '',
    at: (name ?? node).from,
    returnType: type && writtenType(tokens, type, dimensionsOf(tokens, node)),
    parameters: [],
    modifiers,
    isStatic: modifiers.includes('static'),
    body: body && extentOf(tokens, body),
    ...extentOf(tokens, node),
  };
}

function superclassOf(tokens: Token[], node: TreeNode, outer?: TypeDeclaration): string[] | undefined {
  if (node.parent?.type === 'enum_constant') return [outer?.name ?? ''];
  const written =
    node.type === 'class_body' ? childIn(node.parent, 'type') : childIn(node, 'superclass')?.children[0];
  return written && pathOf(tokens, written);
}

/** Undefined if the node is no type. Its members are added as they are met. */
export function typeOf(
  tokens: Token[],
  node: TreeNode,
  outer?: TypeDeclaration,
): TypeDeclaration | undefined {
  const isAnonymous = node.type === 'class_body' && !TYPE_KINDS.has(node.parent?.type ?? '');
  const kind = isAnonymous ? 'class' : TYPE_KINDS.get(node.type);
  const body = kind && (isAnonymous ? node : childIn(node, 'body'));
  if (!kind || !body) return undefined;
  const name = childIn(node, 'name');
  const listed = childIn(node, 'interfaces') ?? childOfType(node, 'extends_interfaces');
  const isLocal = isAnonymous || !(isInTypeBody(node) || node.parent?.type === 'program');
  return {
    kind,
    name: name ? tokens[name.from].text : '',
    outer,
    open: body.from,
    close: body.to - 1,
    blockEnd: isLocal ? (node.parent ?? node).to - 1 : undefined,
    superclass: superclassOf(tokens, node, outer),
    interfaces: listed?.children[0]?.children.map((each) => pathOf(tokens, each)) ?? [],
    members: [],
    nested: [],
    mayHaveMore: false,
    fields: [],
    functions: [],
    ...extentOf(tokens, node),
  };
}
