import type { Token } from '../lexer';
import { functionOf, isInTypeBody, typeOf } from './declarations';
import { addsMembers } from './implicit-names';
import type {
  FileTypes,
  FunctionDeclaration,
  Statement,
  TokenSpan,
  TypeDeclaration,
  Variable,
} from './model';
import { statementOf } from './statements';
import { childIn, childOfType, type TokenTree, type TreeNode } from './token-tree';
import { isMember, typeIn, variablesOf } from './variables';
import { modifiersOf, pathOf } from './written-types';

/** A field, method, initializer or nested type, with all that it holds. */
export interface MemberSpan extends TokenSpan {
  owner: TypeDeclaration;
  isStatic: boolean;
}

/** Each list has the outer before the inner, and otherwise the order of the file. */
export interface Parts {
  statements: Statement[];
  variables: Variable[];
  functions: FunctionDeclaration[];
  types: FileTypes<TypeDeclaration>;
  members: MemberSpan[];
}

/** The innermost of each kind that holds a node. */
interface Around {
  statement?: Statement;
  function?: FunctionDeclaration;
  type?: TypeDeclaration;
}

class PartReader {
  readonly parts: Parts = {
    statements: [],
    variables: [],
    functions: [],
    types: { all: [], typeVariables: new Set() },
    members: [],
  };

  constructor(private readonly tokens: Token[]) {}

  /** Returns what is around the node's children. */
  read(node: TreeNode, above: Around): Around {
    const { tokens, parts } = this;
    const around = this.readStatement(node, this.readFunction(node, this.readType(node, above)));
    this.readVariables(node, around);
    const owner = above.type;
    if (owner && isInTypeBody(node) && node.type !== 'enum_body_declarations') {
      const isStatic = node.type === 'static_initializer' || modifiersOf(tokens, node).includes('static');
      parts.members.push({ from: node.from, to: node.to, owner, isStatic });
    }
    const variable = node.type === 'type_parameter' && childOfType(node, 'type_identifier');
    if (variable) parts.types.typeVariables.add(tokens[variable.from].text);
    if (owner && node.type.endsWith('annotation'))
      owner.mayHaveMore ||= addsMembers(tokens[node.from + 1]?.text ?? '');
    return around;
  }

  private readType(node: TreeNode, around: Around): Around {
    const type = typeOf(this.tokens, node, around.type);
    if (!type) return around;
    this.parts.types.all.push(type);
    if (type.blockEnd === undefined) around.type?.nested.push(type);
    return { statement: around.statement, function: around.function, type };
  }

  private readFunction(node: TreeNode, around: Around): Around {
    const fn = functionOf(this.tokens, node);
    if (!fn) return around;
    [fn.owner, fn.outer] = [around.type, around.function];
    this.parts.functions.push(fn);
    if (fn.kind !== 'lambda') fn.owner?.functions.push(fn);
    if (fn.kind === 'method') {
      const path = pathOf(this.tokens, childIn(node, 'type'));
      fn.owner?.members.push({ name: fn.name, isMethod: true, isStatic: fn.isStatic, path });
    }
    return { statement: around.statement, function: fn, type: around.type };
  }

  private readStatement(node: TreeNode, around: Around): Around {
    const statement = statementOf(this.tokens, node, around.statement);
    if (!statement) return around;
    statement.function = around.function;
    around.statement?.children.push(statement);
    this.parts.statements.push(statement);
    return { statement, function: around.function, type: around.type };
  }

  private readVariables(node: TreeNode, { type, function: fn }: Around): void {
    for (const variable of variablesOf(this.tokens, node)) {
      this.parts.variables.push(variable);
      if (variable.kind === 'parameter') fn?.parameters.push(variable);
      if (!type || !isMember(variable)) continue;
      type.fields.push(variable);
      const { name, isStatic, kind } = variable;
      const isArray = variable.type?.simpleName.endsWith(']');
      const path = kind === 'enum-constant' ? [type.name] : isArray ? [] : pathOf(this.tokens, typeIn(node));
      type.members.push({ name, isMethod: false, isStatic, path });
      if (kind === 'record-component') type.members.push({ name, isMethod: true, isStatic, path });
    }
  }
}

export function readParts({ tokens, nodes }: TokenTree): Parts {
  const reader = new PartReader(tokens);
  const open: { node: TreeNode; around: Around }[] = [];
  for (const node of nodes) {
    while (open.length > 0 && open[open.length - 1].node !== node.parent) open.pop();
    const around = reader.read(node, open.at(-1)?.around ?? {});
    open.push({ node, around });
  }
  reader.parts.variables.sort((a, b) => a.at - b.at);
  return reader.parts;
}
