// Taking out a statement, a branch, or what stands around a body.
import type { Statement, TokenSpan } from '@faultline/java';
import { linesOf, replacing, replacingLines } from './spot/rewrite';
import { branchesOf, contentsOf, isJump, neighbourOf } from './spot/source';
import { type Draft, isElseIf, type Spot } from './spot/spot';
import type { Trait } from './spot/weights';

export function draftDeletions(spot: Spot): Draft[] {
  const { source, statement } = spot;
  const drafts: Draft[] = [];
  const add = (origin: string, trait: Trait, edits: Draft['edits']): unknown =>
    drafts.push({ origin, traits: [trait], edits, deletes: true });
  const remove = (origin: string, trait: Trait, span: TokenSpan): unknown =>
    add(origin, trait, () => [replacing(source, span, '')]);
  /** From the token before it, so that no space is left behind. */
  const removeElse = (trait: Trait, { from, to }: Statement): unknown =>
    add('deleted else', trait, () => [replacing(source, { from: from - 2, to }, source.texts[from - 2])]);
  const keepOnly = (outer: Statement, body: Statement, trait: Trait): void => {
    const kept = contentsOf(body);
    if (kept.length === 0 || !outer.block) return;
    if (isJump(kept[kept.length - 1]) && neighbourOf(outer, 1)) return;
    const span = { from: kept[0].from, to: kept[kept.length - 1].to };
    add('removed condition', trait, () => [replacingLines(source, outer, linesOf(source, span))]);
  };

  const { kind, block } = statement;
  const next = neighbourOf(statement, 1);
  const isNeeded =
    kind === 'declaration' || (isJump(statement) && statement.to + 1 === spot.function.body?.to);
  if (block && !isNeeded)
    remove(
      'deleted statement',
      kind === 'expression' ? 'deleteSimple' : kind === 'if' ? 'deleteIf' : 'deleteOther',
      statement,
    );
  if (next && !isJump(next) && next.kind !== 'declaration')
    remove('deleted statements', 'deleteTwo', { from: statement.from, to: next.to });

  const holder =
    block?.kind === 'block' && block.children[0] === statement
      ? block.parent
      : !block
        ? statement.parent
        : undefined;
  if (holder?.kind === 'if' && kind !== 'if') {
    const [then, otherwise] = branchesOf(holder);
    if (otherwise && statement.from >= otherwise.from) removeElse('deleteElse', otherwise);
    else if (then && !otherwise) {
      keepOnly(holder, then, 'unwrapOuter');
      if (holder.block) remove('deleted statement', 'deleteOuter', holder);
    }
  }
  if (kind !== 'if') return drafts;

  const [then, otherwise] = branchesOf(statement);
  if (then) keepOnly(statement, then, otherwise ? 'keepBranch' : 'unwrap');
  if (otherwise) {
    removeElse('deleteElse', otherwise);
    if (block) keepOnly(statement, otherwise, 'keepBranch');
    else
      add('deleted branch', 'deleteBranch', () => [replacing(source, statement, source.written(otherwise))]);
  }
  if (isElseIf(spot) && then && !otherwise) {
    removeElse('deleteBranch', statement);
    add('removed condition', 'keepBranch', () => [replacing(source, statement, source.written(then))]);
  }
  return drafts;
}
