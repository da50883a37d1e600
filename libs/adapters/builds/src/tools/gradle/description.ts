// What init.gradle writes for each module, and how that becomes a Module.
import { basename } from 'node:path';
import type { Module, SourceSet, TestSettings } from '../build-model';
import { type CompilerDescription, compilerArgumentsOf, jvmArgumentsOf } from './arguments';
import { type TestFilters, patternsOf } from './test-filters';

interface SourcesDescription extends Omit<SourceSet, 'compilerArguments'> {
  compiler: CompilerDescription;
}

interface TestsDescription extends Omit<TestSettings, 'framework'>, TestFilters {
  runner: 'junit-platform' | 'junit4' | 'testng';
}

export interface ModuleDescription extends Pick<Module, 'name' | 'folder' | 'javaHome'> {
  main: SourcesDescription;
  test: SourcesDescription;
  tests: TestsDescription | null;
  /** Names of modules. */
  mainNeeds: string[];
  testNeeds: string[];
  asm?: string;
  asmFailure?: string;
}

function sourceSetOf({ compiler, ...folders }: SourcesDescription): SourceSet {
  return { ...folders, compilerArguments: compilerArgumentsOf(compiler) };
}

function testSettingsOf({ runner, includedNames, excludedNames, ...tests }: TestsDescription): TestSettings {
  const junit = tests.classPath.map((path) => basename(path)).find((name) => /^junit-(dep-)?\d/.test(name));
  return {
    ...tests,
    ...patternsOf({ ...tests, includedNames, excludedNames }),
    framework: runner === 'junit4' && junit?.startsWith('junit-3') ? 'junit3' : runner,
    jvmArguments: jvmArgumentsOf(tests.jvmArguments),
  };
}

function sortedBy(modules: ModuleDescription[], needs: 'mainNeeds' | 'testNeeds'): ModuleDescription[] {
  const unseen = new Map(modules.map((module) => [module.name, module]));
  const visit = (name: string): ModuleDescription[] => {
    const module = unseen.get(name);
    unseen.delete(name);
    return module ? [...module[needs].flatMap(visit), module] : [];
  };
  return modules.flatMap(({ name }) => visit(name));
}

/** Tests may need a module that needs their own, so the needs of main code have the last word on the order. */
export function modulesOf(descriptions: ModuleDescription[]): Module[] {
  return sortedBy(sortedBy(descriptions, 'testNeeds'), 'mainNeeds').map(
    ({ name, folder, javaHome, main, test, tests }) => ({
      name,
      folder,
      javaHome,
      main: sourceSetOf(main),
      test: sourceSetOf(test),
      ...(tests && { tests: testSettingsOf(tests) }),
    }),
  );
}
