import {
  type CodeFunction,
  type CodeUnit,
  structureOf,
  type Token,
  type TokenSpan,
  type Variable,
} from '@faultline/java';

/** A variable, and the tokens between which it may stand in for another. */
interface Offer extends TokenSpan {
  name: string;
  type: string;
}

const isParameter = ({ kind }: Variable): boolean => kind === 'parameter' || kind === 'record-component';

/** It is sure to have a value, and its type stands right before its name. */
function canStandIn(tokens: Token[], variable: Variable): boolean {
  const { kind, type, at } = variable;
  if (type?.extent.to !== at || type.text === 'var') return false;
  return isParameter(variable) || ((kind === 'local' || kind === 'field') && tokens[at + 1]?.text === '=');
}

const candidates = new WeakMap<CodeUnit, Map<number, Variable>>();

/** By the token of their name. */
function candidatesIn(unit: CodeUnit): Map<number, Variable> {
  const found =
    candidates.get(unit) ??
    new Map(
      structureOf(unit)
        .variables.filter((each) => canStandIn(unit.tokens, each))
        .map((each) => [each.at, each]),
    );
  candidates.set(unit, found);
  return found;
}

/**
 * An offer ends at a closing brace, and not with `Variable.scope`, which is shorter for a loop or lambda without
 * braces. One offer more or less would change every bug that a seed plants in the file.
 */
function offersIn(unit: CodeUnit, { from: first, to: end }: TokenSpan): Offer[] {
  const { tokens } = unit;
  const variables = candidatesIn(unit);
  const offers: Offer[] = [];
  const open: { offer: Offer; depth: number }[] = [];
  for (let [at, depth] = [first, 0]; at < end; at++) {
    const { text } = tokens[at];
    depth += Number(text === '{') - Number(text === '}');
    while (text === '}' && (open.at(-1)?.depth ?? -Infinity) > depth) open.splice(-1)[0].offer.to = at;
    const variable = variables.get(at);
    if (!variable?.type) continue;
    let from = at;
    while (!isParameter(variable) && from < end && tokens[from].text !== ';') from++;
    const written = variable.type.extent;
    const type = tokens.slice(written.from, written.to).map((token) => token.text);
    const offer = { name: variable.name, type: type.join(''), from, to: end };
    offers.push(offer);
    open.push({
      offer,
      depth: depth + Number(isParameter(variable) || tokens[written.from - 1]?.text === '('),
    });
  }
  return offers;
}

/** Which of a function's variables could be mistaken for each other. */
export class Alternatives {
  private readonly offers: Offer[];

  constructor(unit: CodeUnit, { lines }: CodeFunction) {
    this.offers = offersIn(unit, { from: lines[0].from, to: lines[lines.length - 1].to });
  }

  /** The other variables of the same type that could stand where `name` does at token `index`. */
  to(name: string, index: number): string[] {
    const visible = this.offers.filter(({ from, to }) => from < index && index < to);
    const type = visible.findLast((offer) => offer.name === name)?.type;
    return visible.filter((offer) => offer.type === type && offer.name !== name).map((offer) => offer.name);
  }
}
