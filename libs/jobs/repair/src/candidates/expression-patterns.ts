// The classic repairs that add to an expression, or put another in its place.
import { type Expression, isCondition, isName, PRIMITIVE, type TokenSpan } from '@faultline/java';
import type { Ingredients } from '../site/ingredients';
import { bestOf, Shape } from '../site/shapes';
import type { Site } from '../site/site';
import type { Propose } from './pool';

const TRIED = { variables: 16, phrases: 14, conditions: 12, methods: 8, operands: 6, variations: 3 };
const CONSTANTS = ['null', 'true', 'false', '0', '1', 'this', '""'];
const NUMERIC = /^(?:int|long|short|byte|float|double|Integer|Long|Double|Float)$/;
const BOOLEAN_NAME = /^(?:is|has|can|should|contains|equals|exists)(?![a-z])/;

const at = (place: number): TokenSpan => ({ from: place, to: place });

export class ExpressionPatterns {
  private readonly variables: string[];
  /** What may be passed, assigned or returned. */
  private readonly values: [kind: string, tokens: string[]][];

  constructor(
    private readonly site: Site,
    private readonly ingredients: Ingredients,
    private readonly propose: Propose,
  ) {
    this.variables = ingredients.textsOf(Shape.variable).slice(0, TRIED.variables);
    const getters = this.methods(Shape.method, 0).map((name) => [name, '(', ')']);
    this.values = [
      ...this.variables.map((name): [string, string[]] => ['variable', [name]]),
      ...[...ingredients.phrases.slice(0, TRIED.phrases), ...getters].map((each): [string, string[]] => [
        'phrase',
        each,
      ]),
      ...CONSTANTS.map((text): [string, string[]] => ['constant', [text]]),
    ];
  }

  proposeAll(): void {
    const { site, propose } = this;
    for (const expression of site.expressions) {
      const isAssigned = /^[-+*/|&^]?=$/.test(site.textAt(expression.to));
      const isStatement =
        expression.from === 0 && site.textAt(expression.to) === ';' && /^[;{}]$/.test(site.textAt(-1));
      if (isCondition(site.line, expression)) this.changeCondition(expression);
      if (isStatement) this.useResult(expression);
      if (isAssigned || isStatement) continue;
      for (const [kind, tokens] of this.values) propose(expression, tokens, `other ${kind}`);
      if (expression.isPrimary) this.extendPrimary(expression);
    }
    for (const { open, close, arguments: given } of site.calls) {
      for (const [kind, tokens] of this.values) {
        for (const { from } of given) propose(at(from), [...tokens, ','], `${kind} argument`);
        if (close) propose(at(close), close > open + 1 ? [',', ...tokens] : tokens, `last ${kind} argument`);
      }
    }
    site.line.forEach((text, place) => {
      if (!isName(text) || site.textAt(place - 1) === '.' || site.shapes[place] === Shape.type) return;
      for (const owner of ['this', 'super', ...this.variables.slice(0, TRIED.operands)])
        propose(at(place), [owner, '.'], 'receiver');
    });
  }

  private methods(role: string, arity: number, receiver?: string): string[] {
    const { file } = this.site;
    const names = this.ingredients
      .textsOf(role)
      .slice(0, 60)
      .filter((name) => file.aritiesOf(name).has(arity));
    const isOfReceiver = (name: string): boolean =>
      Boolean(file.places.get(name)?.some((place) => file.texts[place - 2] === receiver));
    return bestOf(names, TRIED.methods, (name) => Number(isOfReceiver(name)));
  }

  /** The receivers and variables in a span, which may be null. */
  private nullablesIn({ from, to }: TokenSpan): string[][] {
    const { site } = this;
    return site.expressions
      .filter((each) => each.isPrimary && each.from >= from && each.to <= to && isName(site.line[each.from]))
      .map((each) => site.textsOf(each))
      .filter((tokens) => !PRIMITIVE.test(site.typeOf(tokens)));
  }

  private extendPrimary(expression: Expression): void {
    const { site, propose } = this;
    const own = site.textsOf(expression);
    const type = site.typeOf(own);
    const isReceiver = /^[.[]$/.test(site.textAt(expression.to));
    if (!isReceiver && (type === '' || NUMERIC.test(type))) {
      const numbers = this.variables
        .filter((name) => NUMERIC.test(site.typeOf([name])))
        .slice(0, TRIED.operands);
      for (const sign of ['+', '-']) {
        propose(at(expression.to), [sign, '1'], 'boundary');
        for (const name of numbers) propose(at(expression.to), [sign, name], 'operand');
      }
      propose(at(expression.from), ['-'], 'negation');
    }
    if (!isReceiver && (type === '' || type === 'boolean')) propose(at(expression.from), ['!'], 'negation');
    for (const name of this.methods(Shape.method, 1))
      propose(expression, [name, '(', ...own, ')'], 'wrapped');
    if (PRIMITIVE.test(type)) return;
    for (const name of this.methods(`.${Shape.method}`, 0, own.at(-1)))
      propose(at(expression.to), ['.', name, '(', ')'], 'chained');
    if (!expression.isWhole) return;
    for (const tokens of this.nullablesIn({ from: expression.from, to: expression.to - 1 }))
      propose(at(expression.from), [...tokens, '==', 'null', '?', 'null', ':'], 'null default');
  }

  private changeCondition(condition: Expression): void {
    const { site, ingredients, propose } = this;
    const { from, to } = condition;
    const join = (test: string[], kind: string): void => {
      for (const operator of ['&&', '||']) {
        propose(at(from), [...test, operator], `${kind} first`);
        propose(at(to), [operator, ...test], `${kind} last`);
      }
    };
    const receivers = this.nullablesIn(condition);
    const nearby = this.variables
      .slice(0, TRIED.operands)
      .filter((name) => !PRIMITIVE.test(site.typeOf([name])));
    for (const operator of ['!=', '==']) {
      for (const tokens of receivers) join([...tokens, operator, 'null'], 'null check');
      for (const name of nearby) join([name, operator, 'null'], 'other null check');
    }
    for (const tokens of receivers.filter((each) => each.length < to - from)) {
      join([...tokens, '.', 'isEmpty', '(', ')'], 'empty check');
      join(['!', ...tokens, '.', 'isEmpty', '(', ')'], 'empty check');
    }
    const flags = this.values
      .map(([, tokens]) => tokens)
      .filter(
        (tokens) => site.typeOf(tokens) === 'boolean' || tokens.some((text) => BOOLEAN_NAME.test(text)),
      );
    for (const test of [...flags, ...ingredients.conditions.slice(0, TRIED.conditions)]) {
      const isSimple = !test.some((text) => /^(?:[=!<>]=|[<>]|instanceof)$/.test(text));
      for (const each of isSimple ? [test, test[0] === '!' ? test.slice(1) : ['!', ...test]] : [test]) {
        join(each, 'condition');
        propose(condition, each, 'other condition');
      }
    }
    const own = site.textsOf(condition);
    own.forEach((text, index) => {
      const others = isName(text) ? ingredients.namesLike(from + index, TRIED.variations) : [];
      for (const name of others) join(own.with(index, name), 'varied condition');
    });
    if (!condition.isPrimary && site.line[from] !== '!')
      propose(condition, ['!', '(', ...own, ')'], 'negation');
  }

  /** A call whose result is thrown away, or whose receiver may be null. */
  private useResult(statement: Expression): void {
    const { propose } = this;
    propose(at(0), ['return'], 'returned');
    for (const name of this.variables.slice(0, TRIED.operands)) propose(at(0), [name, '='], 'assigned');
    for (const tokens of this.nullablesIn({ from: 0, to: statement.to - 1 }))
      propose(at(0), ['if', '(', ...tokens, '!=', 'null', ')'], 'guard');
  }
}
