import type { Token } from '../lexer';
import type { TokenSpan } from './model';
import { childIn, type TreeNode } from './token-tree';

const PART_OF_PATTERN = /pattern|^switch_label$/;
const JUMP = /^(?:return|throw|break|continue|yield)_statement$/;

const endsInJump = (branch?: TreeNode): boolean =>
  JUMP.test((branch?.type === 'block' ? branch.children.at(-1) : branch)?.type ?? '');

/** The code that runs only if the condition of `owner` came out as `outcome`. */
function guardedBy(owner: TreeNode, outcome: boolean): (TokenSpan | undefined)[] {
  const [ifTrue, ifFalse] = [childIn(owner, 'consequence'), childIn(owner, 'alternative')];
  const rest = { from: owner.to, to: (owner.parent ?? owner).to };
  if (!ifTrue) return outcome ? [childIn(owner, 'update'), childIn(owner, 'body')] : [rest];
  const [taken, other] = outcome ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
  return [taken, endsInJump(other) ? rest : undefined];
}

/** A pattern's variable is in scope wherever the pattern is known to have matched. */
export function patternScope(tokens: Token[], pattern: TreeNode): TokenSpan[] {
  let node = pattern;
  while (PART_OF_PATTERN.test(node.type) && node.parent) node = node.parent;
  if (node.type !== 'instanceof_expression') return [{ from: pattern.to, to: node.to }];
  const spans: (TokenSpan | undefined)[] = [];
  // What `node` comes out as when the pattern has matched.
  let outcome = true;
  for (let { parent } = node; parent; node = parent, { parent } = node) {
    if (node.field === 'condition') {
      spans.push(...guardedBy(parent, outcome));
      break;
    }
    if (parent.type === 'guard' && outcome)
      spans.push({ from: parent.to, to: parent.parent?.parent?.to ?? parent.to });
    if (parent.type === 'unary_expression') outcome = !outcome;
    else if (parent.type === 'binary_expression') {
      if (tokens[parent.children[0].to]?.text !== (outcome ? '&&' : '||')) break;
      if (node.field === 'left') spans.push(childIn(parent, 'right'));
    } else if (parent.type !== 'parenthesized_expression') break;
  }
  return spans.flatMap((span) => (span ? [{ from: span.from, to: span.to }] : []));
}
