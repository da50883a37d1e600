import type { Language, Tree } from 'web-tree-sitter';

// A step of tree-sitter's cursor costs several calls into WebAssembly, and a walk half as much as the parse. So this
// reads its C structures where they lie. The version is pinned, and a test holds the walk to the cursor's.

/** Byte offsets in TSLanguage, and in the SubtreeHeapData of a node that does not fit in its slot. */
const LANGUAGE = { aliasesPerRule: 36, fieldSlices: 64, fieldEntries: 68, publicTypes: 76, aliases: 84 };
const HEAP = { padding: 4, size: 16, childCount: 36, symbol: 40, flags: 44, rule: 66 };
const INLINE = { symbol: 1, padding: 6, size: 7 };
const SLOT_BYTES = 8;
const [VISIBLE, EXTRA] = [1, 4];
const ERROR_SYMBOL = 0xffff;

/** Offsets are in UTF-16 units. Errors have the type `language.types.length`, and 0 is no field. */
export interface Visitor {
  enter(type: number, field: number, start: number, end: number): void;
  leave(end: number): void;
}

/** A node whose children are being visited. */
interface Parent {
  nextSlot: number;
  endSlot: number;
  rule: number;
  /** Of the next child, among those that the rule names. */
  rank: number;
  isVisible: boolean;
  /** What a hidden node passes on to its children. */
  field: number;
}

/** `memory` is asked for each tree, because parsing may move it. */
export function createWalker(
  language: Language,
  memory: () => DataView,
): (tree: Tree, visitor: Visitor) => void {
  const address = (language as unknown as number[])[0];
  const tableAt = (offset: number): number => memory().getUint32(address + offset, true);
  const [slices, entries] = [tableAt(LANGUAGE.fieldSlices), tableAt(LANGUAGE.fieldEntries)];
  const [publicTypes, aliases] = [tableAt(LANGUAGE.publicTypes), tableAt(LANGUAGE.aliases)];
  const aliasesPerRule = memory().getUint16(address + LANGUAGE.aliasesPerRule, true);
  const errorType = language.types.length;

  function fieldOf(view: DataView, { rule, rank, field }: Parent): number {
    let entry = entries + 4 * view.getUint16(slices + 4 * rule, true);
    for (let left = view.getUint16(slices + 4 * rule + 2, true); left > 0; left--, entry += 4) {
      const isInherited = view.getUint8(entry + 3);
      if (view.getUint8(entry + 2) === rank && !isInherited) return view.getUint16(entry, true);
    }
    return field;
  }

  return (tree, visitor) => {
    const view = memory();
    const root = tree.rootNode.id;
    const above: Parent[] = [];
    let parent: Parent | undefined = {
      nextSlot: root,
      endSlot: root + SLOT_BYTES,
      rule: 0,
      rank: 0,
      isVisible: false,
      field: 0,
    };
    let offset = 0;
    while (parent) {
      const slot: number = parent.nextSlot;
      if (slot === parent.endSlot) {
        if (parent.isVisible) visitor.leave(offset >> 1);
        parent = above.pop();
        continue;
      }
      parent.nextSlot += SLOT_BYTES;
      const node: number = view.getInt32(slot, true);
      const isInline = (node & 1) === 1;
      const flags = isInline ? node >> 1 : view.getUint8(node + HEAP.flags);
      const start =
        offset + (isInline ? view.getUint8(slot + INLINE.padding) : view.getInt32(node + HEAP.padding, true));
      const end =
        start + (isInline ? view.getUint8(slot + INLINE.size) : view.getInt32(node + HEAP.size, true));
      let field = 0;
      let alias = 0;
      if (!(flags & EXTRA)) {
        field = fieldOf(view, parent);
        if (parent.rule)
          alias = view.getUint16(aliases + 2 * (parent.rule * aliasesPerRule + parent.rank), true);
        parent.rank++;
      }
      const isVisible = alias !== 0 || (flags & VISIBLE) !== 0;
      if (isVisible) {
        const symbol =
          alias ||
          (isInline ? view.getUint8(slot + INLINE.symbol) : view.getUint16(node + HEAP.symbol, true));
        const type = symbol === ERROR_SYMBOL ? errorType : view.getUint16(publicTypes + 2 * symbol, true);
        visitor.enter(type, field, start >> 1, end >> 1);
      }
      const children = isInline ? 0 : view.getInt32(node + HEAP.childCount, true);
      if (children === 0) {
        offset = end;
        if (isVisible) visitor.leave(end >> 1);
        continue;
      }
      above.push(parent);
      // The slots of a node's children lie just before it.
      parent = {
        nextSlot: node - children * SLOT_BYTES,
        endSlot: node,
        rule: view.getUint16(node + HEAP.rule, true),
        rank: 0,
        isVisible,
        field: isVisible ? 0 : field,
      };
    }
  };
}
