import { diffChars } from 'diff';
import { InputError } from '@faultline/errors';
import type { Build, Module, TestName } from '../tools/build-model';
import { TestClasses } from './test-classes';
import { distinctTests } from './test-names';

const OFFERED_NAMES = 3;
const LEAST_LIKENESS = 0.6;

interface Match extends TestName {
  classes: TestClasses;
}

/** The package, and any outer class, may be left out. */
function namePattern(written: string): RegExp {
  const body = written.replace(/[.$]/g, '[.$]').replaceAll('*', '.*');
  return new RegExp(`(?:^|[.$])${body}$`);
}

function offerOf(written: string, known: string[]): string {
  const plain = (name: string): string => name.replace(/.*[.$]/, '').toLowerCase();
  const likenessOf = (name: string): number => {
    const [a, b] = [plain(written), plain(name)];
    const shared = diffChars(a, b).reduce(
      (sum, part) => sum + (part.added || part.removed ? 0 : part.value.length),
      0,
    );
    return (2 * shared) / (a.length + b.length);
  };
  const near = [...new Set(known)]
    .map((name) => ({ name, likeness: likenessOf(name) }))
    .filter(({ likeness }) => likeness >= LEAST_LIKENESS)
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, OFFERED_NAMES);
  return near.length > 0 ? `. Did you mean ${near.map(({ name }) => name).join(' or ')}?` : '';
}

function classesNamed(written: string, all: TestClasses[]): Match[] {
  const pattern = namePattern(written);
  const among = (list: (classes: TestClasses) => string[]): Match[] =>
    all.flatMap((classes) =>
      list(classes)
        .filter((name) => pattern.test(name))
        .map((className) => ({ classes, className })),
    );
  const found = among(({ names }) => names);
  if (written.includes('*')) {
    // A pattern reaches what the build leaves out only if it matches nothing else.
    const chosen = among((classes) => classes.chosen());
    return chosen.length > 0
      ? chosen
      : found.filter(({ classes, className }) => classes.isConcrete(className));
  }
  const exact = found.filter(({ className }) => className === written);
  return (exact.length > 0 ? exact : found).flatMap((match) => {
    const { classes, className } = match;
    if (classes.isConcrete(className)) return [match];
    // The tests of an abstract class run in its subclasses.
    const heirs = classes.names.filter(
      (name) => classes.isConcrete(name) && classes.lineageOf(name).includes(className),
    );
    return heirs.length > 0 ? heirs.map((heir) => ({ classes, className: heir })) : [match];
  });
}

function methodsNamed(written: string, owners: Match[]): Match[] {
  const pattern = new RegExp(`^${written.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replaceAll('*', '.*')}$`);
  const declaredIn = ({ classes, className }: Match): Match[] =>
    classes
      .methodsOf(className)
      .methods.filter((method) => pattern.test(method))
      .map((method) => ({ classes, className, method }));
  const own = owners.flatMap(declaredIn);
  if (own.length > 0) return own;
  return owners.flatMap(({ classes, className }) =>
    classes.names
      .filter((name) => name.startsWith(`${className}$`))
      .flatMap((nested) => declaredIn({ classes, className: nested })),
  );
}

function resolveOne({ className, method }: TestName, all: TestClasses[]): Match[] {
  const owners = classesNamed(className, all);
  if (owners.length === 0) {
    // `CartTest.Adds` reads as a nested class, but may be a method.
    const [, outer, last] = /^(.+)\.([^.]+)$/.exec(className) ?? [];
    const asMethod = outer && method === undefined ? methodsNamed(last, classesNamed(outer, all)) : [];
    if (asMethod.length > 0) return asMethod;
    throw new InputError(
      `there is no test class ${className}${offerOf(
        className,
        all.flatMap(({ names }) => names),
      )}`,
    );
  }
  if (method === undefined) return owners;
  const found = methodsNamed(method, owners);
  if (found.length > 0) return found;
  const lists = owners.map((owner) => owner.classes.methodsOf(owner.className));
  const mayInherit = owners.filter((_, index) => !lists[index].isComplete);
  if (mayInherit.length > 0 && !`${className}${method}`.includes('*'))
    return mayInherit.map((owner) => ({ ...owner, method }));
  const where = owners.length === 1 ? owners[0].className : className === '*' ? 'any class' : className;
  throw new InputError(
    `there is no test ${method} in ${where}${offerOf(
      method,
      lists.flatMap(({ methods }) => methods),
    )}`,
  );
}

/** Gives each name its package, and expands `*`. A name that several classes have means them all. */
export function resolveTests(build: Build, names: TestName[]): { module: Module; tests: TestName[] }[] {
  const all = build.modules.filter(({ tests }) => tests).map((module) => new TestClasses(module));
  const matches = names.flatMap((name) => resolveOne(name, all));
  return all
    .map((classes) => ({
      module: classes.module,
      tests: distinctTests(matches.filter((match) => match.classes === classes)),
    }))
    .filter(({ tests }) => tests.length > 0);
}
