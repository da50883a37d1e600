import type { CodeLine, CodeUnit } from '@faultline/java';
import type { Alternatives } from './alternatives';

/** Replaces the tokens `first` to `last`, both included. */
export interface Edit {
  first: number;
  last: number;
  text: string;
}

interface TokenContext {
  unit: CodeUnit;
  line: CodeLine;
  index: number;
  alternatives: Alternatives;
  /** The text of the token `offset` places on, or "" beyond the line. */
  at(offset: number): string;
}

const bothWays = (...pairs: [string, string][]): Map<string, string> =>
  new Map(
    pairs.flatMap(([a, b]): [string, string][] => [
      [a, b],
      [b, a],
    ]),
  );

const WRONG_OPERATORS = bothWays(
  ['==', '!='],
  ['&&', '||'],
  ['+', '-'],
  ['*', '/'],
  ['+=', '-='],
  ['++', '--'],
  ['<', '>'],
  ['<=', '>='],
);
const WRONG_BOUNDS = bothWays(['<', '<='], ['>', '>=']);
const WRONG_TRUTHS = bothWays(['true', 'false']);
const OPERATOR_ROLE = /^(binary_expression\.operator|assignment_expression\.operator|update_expression\.)$/;
const READING_ROLE =
  /^(argument_list|binary_expression|array_access|return_statement|ternary_expression)\.|\.(right|value|object)$/;

function replace({ index }: TokenContext, text: string | undefined, length = 1): Edit[] {
  return text === undefined ? [] : [{ first: index, last: index + length - 1, text }];
}

function operator(context: TokenContext): Edit[] {
  const { unit, line, index, at } = context;
  if (!OPERATOR_ROLE.test(unit.roles[index])) return [];
  const mayJoinText =
    at(0).startsWith('+') && unit.tokens.slice(line.from, line.to).some(({ kind }) => kind === 'string');
  return mayJoinText ? [] : replace(context, WRONG_OPERATORS.get(at(0)));
}

function boundary(context: TokenContext): Edit[] {
  const { unit, index, at } = context;
  if (
    at(0) === '0' &&
    /^(variable_declarator\.value|array_access\.index|binary_expression\.right)$/.test(unit.roles[index])
  ) {
    return replace(context, '1');
  }
  if (unit.roles[index] !== 'binary_expression.operator') return [];
  if (/^[+-]$/.test(at(0)) && at(1) === '1' && /^[;,)\]]$/.test(at(2))) return replace(context, '', 2);
  return replace(context, WRONG_BOUNDS.get(at(0)));
}

function variable(context: TokenContext): Edit[] {
  const { unit, index, alternatives, at } = context;
  if (unit.tokens[index].kind !== 'identifier' || !READING_ROLE.test(unit.roles[index])) return [];
  return alternatives.to(at(0), index).flatMap((name) => replace(context, name));
}

function negation(context: TokenContext): Edit[] {
  const { unit, line, index, at } = context;
  if (at(0) === '!') return replace(context, '');
  if (at(-2) === 'if' && at(-1) === '(' && unit.tokens[index].kind === 'identifier') {
    const isPlainCondition = !/^(binary|instanceof|ternary|assignment)_expression/.test(
      unit.roles
        .slice(index, line.to)
        .find((role) => role.includes('_expression') && !role.startsWith('parenthesized')) ?? '',
    );
    if (isPlainCondition) return replace(context, `!${at(0)}`);
  }
  return replace(context, WRONG_TRUTHS.get(at(0)));
}

function swappedArguments(context: TokenContext): Edit[] {
  const { unit, index, alternatives, at } = context;
  const areArguments = unit.roles[index] === 'argument_list.' && at(1) === ',' && /^[,)]$/.test(at(3));
  return areArguments && alternatives.to(at(0), index).includes(at(2))
    ? replace(context, `${at(2)}, ${at(0)}`, 3)
    : [];
}

function droppedNullCheck(context: TokenContext): Edit[] {
  const { unit, index, at } = context;
  const isCheck = /^(!= null &&|== null \|\|)$/.test(`${at(1)} ${at(2)} ${at(3)}`);
  return isCheck && at(4) && unit.roles[index] === 'binary_expression.left' ? replace(context, at(4), 5) : [];
}

export const MUTATIONS = {
  operator,
  boundary,
  variable,
  negation,
  'swapped-arguments': swappedArguments,
  'dropped-null-check': droppedNullCheck,
};

export type BugKind = keyof typeof MUTATIONS;
