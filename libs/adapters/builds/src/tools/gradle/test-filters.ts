import type { TestSettings } from '../build-model';

export interface TestFilters {
  /** Ant's patterns over class files. */
  includes: string[];
  excludes: string[];
  /** Those of `filter { … }`, over names such as `org.example.CartTest.adds`. */
  includedNames: string[];
  excludedNames: string[];
}

/** A last part in lower case after a class is a method. */
const WITH_METHOD = /^(.*[A-Z][^.]*|\*)\.(\*?[a-z_][^.]*|\*)$/;

function pathExpressionOf(className: string): string {
  const path = className
    .replace(/[$()+?[\\\]^{|}]/g, '\\$&')
    .replaceAll('.', '/')
    .replaceAll('*', '.*');
  // Gradle matches a pattern that begins with a capital against the name without its package.
  return `${/^[A-Z]/.test(className) ? '(?:.*/)?' : ''}${path}(?:\\$.*)?\\.class`;
}

const globOf = (pattern: string): string => pattern.replaceAll('\\', '/').replace(/\/$/, '/**');

/** Patterns choose whole classes, so a class stays if the build runs any of its methods. */
export function patternsOf(filters: TestFilters): Pick<TestSettings, 'includes' | 'excludes'> {
  const included = filters.includedNames
    .flatMap((name) => [name, ...(WITH_METHOD.exec(name)?.slice(1, 2) ?? [])])
    .map(pathExpressionOf);
  const excluded = filters.excludedNames.map((name) =>
    pathExpressionOf(name.replace(/([A-Z][^.]*)\.\*$/, '$1')),
  );
  // A class must pass both kinds of includes, so the second kind excludes whatever it does not match.
  if (included.length > 0) excluded.push(`(?!(?:${included.join('|')})$).*`);
  return {
    includes: filters.includes.map(globOf),
    excludes: [...filters.excludes.map(globOf), ...excluded.map((expression) => `%regex[${expression}]`)],
  };
}
