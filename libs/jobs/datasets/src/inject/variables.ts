import type { CodeFunction, CodeUnit } from '@faultline/java';

interface Variable {
  name: string;
  type: string;
  /** The tokens in which it can be read. */
  from: number;
  to: number;
}

const DECLARING_ROLES = ['variable_declarator.name', 'formal_parameter.name'];
const TYPE_ROLE = /type|dimensions|wildcard/;

/** The parameters and initialised locals of a function, as far as tokens and roles tell. */
export class Variables {
  private readonly declared: Variable[] = [];

  constructor({ tokens, roles }: CodeUnit, { lines }: CodeFunction) {
    const end = lines[lines.length - 1].to;
    const open: { variable: Variable; depth: number }[] = [];
    let depth = 0;
    for (let index = lines[0].from; index < end; index++) {
      const { text } = tokens[index];
      if (text === '{') depth++;
      if (text === '}') depth--;
      while (text === '}' && (open.at(-1)?.depth ?? -Infinity) > depth) {
        for (const { variable } of open.splice(-1)) variable.to = index;
      }
      if (!DECLARING_ROLES.includes(roles[index])) continue;
      const isParameter = roles[index] === 'formal_parameter.name';
      let [typeFrom, from] = [index, index];
      while (typeFrom > 0 && TYPE_ROLE.test(roles[typeFrom - 1])) typeFrom--;
      if (typeFrom === index || (!isParameter && tokens[index + 1]?.text !== '=')) continue;
      while (!isParameter && from < end && tokens[from].text !== ';') from++;
      const type = tokens.slice(typeFrom, index).map((token) => token.text);
      const variable = { name: text, type: type.join(''), from, to: end };
      if (variable.type === 'var') continue;
      this.declared.push(variable);
      // What is declared in parentheses belongs to the block that follows.
      open.push({ variable, depth: depth + Number(isParameter || tokens[typeFrom - 1]?.text === '(') });
    }
  }

  /** The other variables of the same type that could stand where `name` does at token `index`. */
  alternativesTo(name: string, index: number): string[] {
    const visible = this.declared.filter(({ from, to }) => from < index && index < to);
    const type = visible.findLast((variable) => variable.name === name)?.type;
    return visible
      .filter((variable) => variable.type === type && variable.name !== name)
      .map((variable) => variable.name);
  }
}
