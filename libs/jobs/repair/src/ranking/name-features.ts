import { isName, PRIMITIVE } from '@faultline/java';
import type { Gathered } from '../candidates/gather';
import type { Candidate } from '../candidates/pool';
import { letterPairsOf, likenessOf, remembered } from '../site/shapes';
import { scaled } from './feature-writer';

const PLAIN_TYPE = /^(?:|String|Object|void)$/;
const MEASURES_OF_NAME = 11;

/** How the names that an edit removes and brings are used elsewhere, and how alike they are. */
export class NameFeatures {
  private readonly letterPairsOf = remembered(letterPairsOf);
  private readonly useOf = remembered((name) => this.measureUse(name));
  private readonly typeOf = remembered((key) => (key ? this.gathered.site.typeOf(key.split('\0')) : ''));

  constructor(private readonly gathered: Gathered) {}

  /** As far as it means the same in every project. */
  typeClassOf(tokens: string[]): string {
    const type = this.typeOf(tokens.join('\0'));
    return PLAIN_TYPE.test(type) || PRIMITIVE.test(type) ? type : type.endsWith(']') ? 'array' : 'object';
  }

  measure({ from, to, inserted }: Candidate, lost: string[], gained: string[]): number[] {
    const { site, ingredients } = this.gathered;
    const removed = site.line.slice(from, to);
    const [oldType, newType] = [removed, inserted].map((tokens) => this.typeOf(tokens.join('\0')));
    const wanted = this.wantedType(from, to);
    const agreement = (a: string, b: string): number[] => [
      Number(a !== '' && a === b),
      Number(a !== '' && b !== '' && a !== b),
    ];
    const [old, fresh] = [lost.at(-1) ?? removed[0] ?? '', gained.at(-1) ?? inserted[0] ?? ''];
    const others = site.line.filter((text, at) => (at < from || at >= to) && isName(text));
    const echoOf = (name: string, among: string[]): number =>
      Math.max(
        0,
        ...among.map((other) =>
          other === name ? 0 : likenessOf(ingredients.wordsOf(name), ingredients.wordsOf(other)),
        ),
      );
    return [
      scaled(lost.length),
      scaled(gained.length),
      ...this.meanUse(lost),
      ...this.meanUse(gained),
      ...agreement(oldType, newType),
      ...agreement(wanted, oldType),
      ...agreement(wanted, newType),
      likenessOf(ingredients.wordsOf(old), ingredients.wordsOf(fresh)),
      likenessOf(this.letterPairsOf(old), this.letterPairsOf(fresh)),
      echoOf(old, others),
      echoOf(fresh, others),
      Number(others.includes(old)),
      Number(others.includes(fresh)),
    ];
  }

  /** Of the parameter or variable that the tokens `from`..`to` are passed or assigned to, or of the function's result. */
  private wantedType(from: number, to: number): string {
    const { site } = this.gathered;
    const { line, scope, calls } = site;
    if (!/^[,);]$/.test(site.textAt(to))) return '';
    if (line[from - 1] === '=') return this.typeOf(line[from - 2] ?? '');
    if (line[from - 1] === 'return') return scope.declarationOf(site.function.name, true)?.type ?? '';
    for (const { open, arguments: given } of calls) {
      const index = given.findIndex((each) => each.from === from && each.to === to);
      const declared = index < 0 ? [] : scope.declarationsOf(line[open - 1], true);
      const type = declared.find(({ parameters }) => parameters?.length === given.length)?.parameters?.[
        index
      ];
      if (type) return type;
    }
    return '';
  }

  private meanUse(names: string[]): number[] {
    const means = new Array<number>(MEASURES_OF_NAME).fill(0);
    for (const name of names) this.useOf(name).forEach((value, at) => (means[at] += value / names.length));
    return means;
  }

  private measureUse(name: string): number[] {
    const { site, ingredients } = this.gathered;
    const { file, scope, inFile, function: fn } = site;
    const places = file.places.get(name) ?? [];
    const inFunction = places.filter((at) => at >= fn.from && at < fn.to);
    const [earlier, later] = [
      places.findLast((at) => at < inFile.from),
      places.find((at) => at > inFile.from),
    ];
    const nearnessOf = (at?: number): number =>
      at === undefined ? 0 : 1 - Math.log(file.distanceTo(at) + 1) / 10;
    const declaredAt = scope.declarationOf(name, false)?.at;
    const reach = scope.reachOf(name, false) ?? scope.reachOf(name, true);
    return [
      scaled(places.length),
      scaled(inFunction.length),
      Number(places.length === 0),
      // Declared or imported, and then never used.
      Number(reach === 'local' ? inFunction.length === 1 : places.length === 1 && reach !== undefined),
      nearnessOf(earlier),
      nearnessOf(later),
      Number(reach === 'local'),
      Number(reach === 'member'),
      Number(earlier !== undefined && (earlier === declaredAt || file.texts[earlier + 1] === '=')),
      Number(/^[A-Z][A-Z\d_]+$/.test(name)),
      likenessOf(ingredients.wordsOf(name), ingredients.wordsOf(fn.name)),
    ];
  }
}
