// A statement in another place among its neighbours, or in the block around them.
import type { Statement } from '@faultline/java';
import { inserting, linesOf, replacing, type Side } from './spot/rewrite';
import { branchesOf, contentsOf, isJump, neighbourOf, type Source } from './spot/source';
import type { Draft, Spot } from './spot/spot';
import type { Trait } from './spot/weights';

const MAX_PASSED = 5;

function dependsOn(source: Source, user: Statement, { from, to }: { from: number; to: number }): boolean {
  const isDeclaredThere = (at: number): boolean => {
    const declared = source.isVariable(at) ? source.declarationOf(at)?.at : undefined;
    return (
      declared !== undefined &&
      declared >= from &&
      declared < to &&
      (declared < user.from || declared >= user.to)
    );
  };
  return source.tokensIn(user, isDeclaredThere).length > 0;
}

export function draftMoves({ source, statement }: Spot): Draft[] {
  const drafts: Draft[] = [];
  const hasOwnLines = ({ from, to, firstLine, lastLine, block }: Statement): boolean =>
    Boolean(block) &&
    source.unit.tokens[from - 1].line < firstLine &&
    source.unit.tokens[to]?.line > lastLine;
  const move = (side: Side, target: Statement, trait: Trait): void => {
    if (!hasOwnLines(target) || (side === 'after' && isJump(target)) || target.kind === 'constructor-call')
      return;
    drafts.push({
      origin: 'moved statement',
      traits: [trait, statement.kind === 'declaration' && 'moveDeclaration'],
      edits: () => [
        replacing(source, statement, ''),
        inserting(source, side, target, linesOf(source, statement)),
      ],
    });
  };
  if (!hasOwnLines(statement) || isJump(statement) || statement.kind === 'constructor-call') return [];
  for (const step of [-1, 1])
    for (let passed = 1; passed <= MAX_PASSED; passed++) {
      const other = neighbourOf(statement, step * passed);
      if (!other || (step < 0 ? dependsOn(source, statement, other) : dependsOn(source, other, statement)))
        break;
      move(step < 0 ? 'before' : 'after', other, passed === 1 ? 'swap' : 'moveFar');
      const body = passed === 1 && statement.kind !== 'declaration' && branchesOf(other)[0];
      const inner = body && body.kind === 'block' && contentsOf(body).at(step < 0 ? -1 : 0);
      if (inner) move(step < 0 ? 'after' : 'before', inner, 'moveIn');
    }
  const outer = statement.block?.parent;
  if (outer && outer.function === statement.function && !dependsOn(source, statement, outer)) {
    move('before', outer, 'moveOut');
    if (statement.kind !== 'declaration') move('after', outer, 'moveOut');
  }
  return drafts;
}
