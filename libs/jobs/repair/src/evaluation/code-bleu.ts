import { endOf, type JavaParser, lex, type SyntaxNode } from '@faultline/java';
import { countsOf, keywordNgramMatch, mean, ngramMatch, type Pair } from '@faultline/metrics';
import { dataFlowsOf } from './data-flow';

/** Each from 0 to 1. */
export interface CodeBleu {
  /** The mean of the four parts. */
  score: number;
  ngram: number;
  weighted_ngram: number;
  syntax: number;
  /** Null if no reference has a flow to match, which counts as 1 in `score`. */
  data_flow: number | null;
}

/** The metric's own list: Java 8's reserved words. */
const KEYWORDS = new Set(
  `boolean byte char short int long float double void
  if else switch case default for while do break continue return try catch finally throw assert
  package import class interface enum extends implements throws new this super instanceof
  public protected private abstract static final native strictfp synchronized transient volatile
  const goto`.split(/\s+/),
);

/** Blank lines go too: the parser weighs them when it recovers from an error. */
function withoutComments(code: string): string {
  let [kept, from] = ['', 0];
  for (const token of lex(code, true)) {
    if (token.kind !== 'comment') continue;
    kept += `${code.slice(from, token.start)} `;
    from = endOf(token);
  }
  const lines = (kept + code.slice(from)).split('\n');
  return lines.filter((line) => line.trim()).join('\n');
}

const shapesOf = ({ shape, children }: SyntaxNode): string[] => [
  shape,
  ...children.filter((child) => child.children.length > 0).flatMap(shapesOf),
];

/** The share of the references' subtrees that occur in their candidates, however seldom. */
function syntaxMatch(trees: Pair<SyntaxNode>[]): number {
  const found = trees.flatMap(({ candidate, reference }) => {
    const shapes = new Set(shapesOf(candidate));
    return shapesOf(reference).map((shape) => Number(shapes.has(shape)));
  });
  return mean(found);
}

/** The share of the references' flows that have one of their own in the candidate. */
function dataFlowMatch(trees: Pair<SyntaxNode>[]): number | null {
  let [matched, total] = [0, 0];
  for (const { candidate, reference } of trees) {
    const available = countsOf(dataFlowsOf(candidate));
    for (const [flow, count] of countsOf(dataFlowsOf(reference))) {
      matched += Math.min(count, available.get(flow) ?? 0);
      total += count;
    }
  }
  return total > 0 ? matched / total : null;
}

/** CodeBLEU (Ren et al. 2020) of one or more pairs of Java snippets, which need not parse. */
export function codeBleu(pairs: Pair[], parser: JavaParser): CodeBleu {
  const treeOf = (code: string): SyntaxNode => parser.snippetTree(withoutComments(code.trim()));
  const trees = pairs.map(({ candidate, reference }) => ({
    candidate: treeOf(candidate),
    reference: treeOf(reference),
  }));
  const parts = {
    ngram: ngramMatch(pairs),
    weighted_ngram: keywordNgramMatch(pairs, KEYWORDS),
    syntax: syntaxMatch(trees),
    data_flow: dataFlowMatch(trees),
  };
  return { score: mean(Object.values(parts).map((part) => part ?? 1)), ...parts };
}
