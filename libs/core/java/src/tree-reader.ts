import type { Language, Tree } from 'web-tree-sitter';
import type { CodeUnit } from './code-unit';
import { FUNCTION_TYPES, type Landmark, LOOSE_STATEMENT } from './functions';
import { tokenIndexAt } from './layout';
import type { TreeNode } from './structure/token-tree';
import { createWalker } from './tree-walk';

/** A string has parts in the tree, but is one token. */
const NAMED_LEAVES = ['identifier', 'type_identifier', 'string_literal'];

export interface TreeFacts {
  /** Nodes that may be functions, in order, and statements outside any class. */
  functions: Landmark[];
  statements: Landmark[];
  /** For each token, the id of its role and then of its parent's. */
  roleIds: Uint16Array;
}

/** Takes what we need of a syntax tree in one walk. A role is the type of the node above and the field in it. */
export class TreeReader {
  private readonly walk: ReturnType<typeof createWalker>;
  private readonly typeNames: string[];
  private readonly fields: Language['fields'];
  private readonly roleNames: string[];
  private readonly isNamed: boolean[];
  private readonly isLeaf: boolean[];
  private readonly isFunction: boolean[];

  constructor(language: Language, memory: () => DataView) {
    this.walk = createWalker(language, memory);
    this.typeNames = [...Array.from(language.types, (name) => name ?? ''), 'ERROR'];
    this.fields = language.fields;
    const fieldNames = Array.from(language.fields, (field) => field ?? '');
    this.roleNames = ['', ...this.typeNames.flatMap((type) => fieldNames.map((field) => `${type}.${field}`))];
    this.isNamed = this.typeNames.map((name, type) => name === 'ERROR' || language.nodeTypeIsNamed(type));
    this.isLeaf = this.typeNames.map((name, type) => NAMED_LEAVES.includes(name) || !this.isNamed[type]);
    this.isFunction = this.typeNames.map((name) => FUNCTION_TYPES.includes(name));
  }

  /** `starts` are the tokens' offsets in the text that was parsed. */
  read(tree: Tree, starts: number[]): TreeFacts {
    const { typeNames, fields, isLeaf, isFunction } = this;
    const facts: TreeFacts = { functions: [], statements: [], roleIds: new Uint16Array(2 * starts.length) };
    const { roleIds } = facts;
    // Of the nodes that have been entered and not left, by depth.
    const [types, roles]: number[][] = [[], []];
    const landmarks: (Landmark | undefined)[] = [];
    let [depth, next, leafDepth, hasNoChild] = [-1, 0, -1, false];
    this.walk(tree, {
      enter(type, field, start, end) {
        const holder = depth >= 0 ? landmarks[depth] : undefined;
        if (holder && fields[field] === 'name') holder.name ??= [start, end];
        if (holder && (fields[field] === 'body' || typeNames[type] === 'block')) holder.bodyStart ??= start;
        roles[depth + 1] = depth < 0 ? 0 : 1 + types[depth] * fields.length + field;
        types[++depth] = type;
        const landmark = isFunction[type] ? { type: typeNames[type], start, end } : undefined;
        landmarks[depth] = landmark;
        if (landmark) facts.functions.push(landmark);
        if (depth === 1 && LOOSE_STATEMENT.test(typeNames[type]))
          facts.statements.push({ type: typeNames[type], start, end });
        if (leafDepth < 0 && isLeaf[type]) leafDepth = depth;
        hasNoChild = true;
      },
      leave(end) {
        if (depth === leafDepth || (leafDepth < 0 && hasNoChild && depth > 0)) {
          for (; next < starts.length && starts[next] < end; next++) {
            roleIds[2 * next] = roles[depth];
            roleIds[2 * next + 1] = roles[depth - 1];
          }
          leafDepth = -1;
        }
        hasNoChild = false;
        depth--;
      },
    });
    return facts;
  }

  /** The named nodes that hold a token, parents first. That leaves out comments, and what the parser made up. */
  nodesOf(tree: Tree, starts: number[]): TreeNode[] {
    const { typeNames, fields, isNamed } = this;
    const nodes: TreeNode[] = [];
    const open: (TreeNode | undefined)[] = [];
    this.walk(tree, {
      enter(type, field, start, end) {
        const parent = open.at(-1);
        const [from, to] = isNamed[type] ? [tokenIndexAt(starts, start), tokenIndexAt(starts, end)] : [0, 0];
        if (from === to) return void open.push(parent);
        const node = { type: typeNames[type], field: fields[field] ?? '', from, to, parent, children: [] };
        parent?.children.push(node);
        nodes.push(node);
        open.push(node);
      },
      leave: () => void open.pop(),
    });
    return nodes;
  }

  rolesOf(ids: Uint16Array): Pick<CodeUnit, 'roles' | 'parentRoles'> {
    const [roles, parentRoles] = [new Array<string>(ids.length / 2), new Array<string>(ids.length / 2)];
    for (let index = 0; index < roles.length; index++) {
      roles[index] = this.roleNames[ids[2 * index]];
      parentRoles[index] = this.roleNames[ids[2 * index + 1]];
    }
    return { roles, parentRoles };
  }
}
