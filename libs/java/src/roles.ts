import type { Language, Tree } from 'web-tree-sitter';
import type { CodeUnit } from './code-unit';
import type { Token } from './lexer';

const FIELD_SLOTS = 256;

/** Names each token's place in a syntax tree, by the type of the node above it and the field that holds it. */
export class RoleFinder {
  private readonly names = new Map<number, string>();

  constructor(private readonly language: Language) {}

  /** `shift` is how many characters the parsed text has before the text that the tokens came from. */
  find(tree: Tree, tokens: Token[], shift: number): Pick<CodeUnit, 'roles' | 'parentRoles'> {
    const roles = new Array<string>(tokens.length).fill('');
    const parentRoles = roles.slice();
    const cursor = tree.walk();
    const types = [cursor.nodeTypeId];
    const places = [''];
    let next = 0;
    for (let moved = cursor.gotoFirstChild(); moved && next < tokens.length;) {
      const type = cursor.nodeTypeId;
      const place = this.nameOf(types[types.length - 1], cursor.currentFieldId);
      if (this.language.types[type] !== 'string_literal' && cursor.gotoFirstChild()) {
        types.push(type);
        places.push(place);
        continue;
      }
      for (const end = cursor.endIndex - shift; next < tokens.length && tokens[next].start < end; next++) {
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
