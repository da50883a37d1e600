import type { Language, Tree } from 'web-tree-sitter';
import type { CodeUnit } from './code-unit';
import type { Token } from './lexer';

const FIELD_SLOTS = 256;
/** A string has parts in the tree, but is one token. */
const NAMED_LEAVES = ['identifier', 'type_identifier', 'string_literal'];

/** Names each token's place in a syntax tree, by the type of the node above it and the field that holds it. */
export class RoleFinder {
  private readonly names = new Map<number, string>();

  /** By node type. Not asking the cursor for a child that cannot be there saves a fifth of its steps. */
  private readonly isLeaf: boolean[];

  constructor(private readonly language: Language) {
    this.isLeaf = Array.from(
      language.types,
      (name, type) => NAMED_LEAVES.includes(name) || !language.nodeTypeIsNamed(type),
    );
  }

  /** `starts` are the tokens' offsets in the text that was parsed. */
  find(tree: Tree, tokens: Token[], starts: number[]): Pick<CodeUnit, 'roles' | 'parentRoles'> {
    const roles = new Array<string>(tokens.length).fill('');
    const parentRoles = roles.slice();
    const cursor = tree.walk();
    const types = [cursor.nodeTypeId];
    const places = [''];
    let next = 0;
    for (let moved = cursor.gotoFirstChild(); moved && next < tokens.length;) {
      const type = cursor.nodeTypeId;
      const place = this.nameOf(types[types.length - 1], cursor.currentFieldId);
      if (!this.isLeaf[type] && cursor.gotoFirstChild()) {
        types.push(type);
        places.push(place);
        continue;
      }
      for (const end = cursor.endIndex; next < tokens.length && starts[next] < end; next++) {
        roles[next] = place;
        parentRoles[next] = places[places.length - 1];
      }
      while (!(moved = cursor.gotoNextSibling()) && cursor.gotoParent()) {
        types.pop();
        places.pop();
      }
    }
    cursor.delete();
    return { roles, parentRoles };
  }

  private nameOf(parentType: number, field: number): string {
    const key = parentType * FIELD_SLOTS + field;
    let name = this.names.get(key);
    if (name === undefined) {
      name = `${this.language.types[parentType] ?? 'ERROR'}.${this.language.fields[field] ?? ''}`;
      this.names.set(key, name);
    }
    return name;
  }
}
