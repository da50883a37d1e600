// Where the values in a snippet come from, as CodeBLEU defines it. It knows no scopes or types.
import type { SyntaxNode } from '@faultline/java';

type Relation = 'comes from' | 'computed from';

/** Any token but a keyword or a sign: a name or a literal. */
type Value = SyntaxNode;

interface Flow {
  target: Value;
  relation: Relation;
  sources: Set<string>;
}

/** For each name, the tokens that may have set it last. */
type Definitions = ReadonlyMap<string, Value[]>;

/** A loop is walked twice, for what one round hands to the next. Deeper in than this, that costs too much. */
const MAX_REPEATED_LOOPS = 8;

const isToken = ({ type, children }: SyntaxNode): boolean =>
  children.length === 0 || type === 'string_literal';

function valuesIn(node: SyntaxNode | undefined): Value[] {
  if (!node) return [];
  if (!isToken(node)) return node.children.flatMap(valuesIn);
  return node.type === node.text ? [] : [node];
}

const partOf = (node: SyntaxNode, name: string): SyntaxNode | undefined =>
  node.children.find(({ field }) => field === name);

/** Tokens that the parser made up to recover from an error have no width, and those at one place are one. */
const placeOf = ({ start, end }: Value): string => `${start}-${end}`;

function joined(branches: Definitions[]): Definitions {
  const all = new Map<string, Value[]>();
  for (const [name, values] of branches.flatMap((branch) => [...branch]))
    all.set(name, [...new Set([...(all.get(name) ?? []), ...values])]);
  return all;
}

class FlowFinder {
  private readonly flows = new Map<string, Flow>();
  private readonly linked = new Set<string>();
  private openLoops = 0;

  /** In the order of the text, without the values that neither take from another nor give to one. */
  static flowsOf(root: SyntaxNode): Flow[] {
    const finder = new FlowFinder();
    finder.visit(root, new Map());
    return [...finder.flows.values()]
      .filter(({ target }) => finder.linked.has(placeOf(target)))
      .sort((a, b) => a.target.start - b.target.start || a.target.end - b.target.end);
  }

  private visit(node: SyntaxNode | undefined, known: Definitions): Definitions {
    if (!node) return known;
    if (isToken(node)) return valuesIn(node).length > 0 ? this.read(node, known) : known;
    const { children } = node;
    switch (node.type) {
      case 'variable_declarator':
        return this.declare(partOf(node, 'name'), partOf(node, 'value'), known);
      case 'assignment_expression':
        return this.assign(partOf(node, 'left'), 'computed from', partOf(node, 'right'), known);
      case 'update_expression':
        return this.write(valuesIn(node), 'computed from', valuesIn(node), known);
      case 'if_statement':
        return this.branch(children, known);
      case 'while_statement':
        return this.loop(known, (before) => this.visitAll(children, before));
      case 'for_statement': {
        // By the metric's definition, only a loop that declares its counter goes round again.
        const counter = children.findIndex(({ type }) => type === 'local_variable_declaration');
        if (counter < 0) return this.visitAll(children, known);
        const entered = this.visitAll(children.slice(0, counter + 1), known);
        return this.loop(entered, (before) => this.visitAll(children.slice(counter + 1), before));
      }
      case 'enhanced_for_statement':
        return this.loop(known, (before) => {
          const inside = this.assign(partOf(node, 'name'), 'computed from', partOf(node, 'value'), before);
          return this.visit(partOf(node, 'body'), inside);
        });
      default:
        return this.visitAll(children, known);
    }
  }

  private visitAll(nodes: SyntaxNode[], known: Definitions): Definitions {
    return nodes.reduce((before, node) => this.visit(node, before), known);
  }

  /** The first mention of a name stands for its definition. */
  private read(value: Value, known: Definitions): Definitions {
    const definitions = known.get(value.text);
    this.link(value, 'comes from', definitions ?? []);
    return definitions || value.type !== 'identifier' ? known : new Map(known).set(value.text, [value]);
  }

  private declare(
    name: SyntaxNode | undefined,
    value: SyntaxNode | undefined,
    known: Definitions,
  ): Definitions {
    if (value) return this.assign(name, 'comes from', value, known);
    for (const target of valuesIn(name)) this.link(target, 'comes from', []);
    return this.write(valuesIn(name), 'comes from', [], known);
  }

  private assign(
    left: SyntaxNode | undefined,
    relation: Relation,
    right: SyntaxNode | undefined,
    known: Definitions,
  ): Definitions {
    return this.write(valuesIn(left), relation, valuesIn(right), this.visit(right, known));
  }

  private write(targets: Value[], relation: Relation, sources: Value[], known: Definitions): Definitions {
    const after = new Map(known);
    for (const target of targets) {
      if (sources.length > 0) this.link(target, relation, sources);
      after.set(target.text, [target]);
    }
    return after;
  }

  /** What follows `else` sees neither the condition nor the other branch. */
  private branch(parts: SyntaxNode[], known: Definitions): Definitions {
    const keyword = parts.findIndex(({ type }) => type === 'else');
    const cut = keyword < 0 ? parts.length : keyword;
    const taken = this.visitAll(parts.slice(0, cut), known);
    return joined([known, taken, ...parts.slice(cut).map((part) => this.visit(part, known))]);
  }

  private loop(known: Definitions, round: (before: Definitions) => Definitions): Definitions {
    const isRepeated = ++this.openLoops <= MAX_REPEATED_LOOPS;
    const after = isRepeated ? round(round(known)) : round(known);
    this.openLoops--;
    return after;
  }

  private link(target: Value, relation: Relation, sources: Value[]): void {
    const flow = this.flows.get(placeOf(target)) ?? { target, relation, sources: new Set() };
    this.flows.set(placeOf(target), flow);
    for (const source of sources) {
      flow.sources.add(source.text);
      this.linked.add(placeOf(source)).add(placeOf(target));
    }
  }
}

/** One text for each flow. Names are numbered as they appear, so that renaming changes nothing. */
export function dataFlowsOf(root: SyntaxNode): string[] {
  const numbers = new Map<string, number>();
  const numberOf = (name: string): number => {
    const number = numbers.get(name) ?? numbers.size;
    numbers.set(name, number);
    return number;
  };
  return FlowFinder.flowsOf(root).map(({ target, relation, sources }) => {
    const from = [...sources].map(numberOf);
    return `${numberOf(target.text)} ${relation} ${from.join(' ')}`;
  });
}
