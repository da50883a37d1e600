import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { InputError } from '@faultline/errors';
import { temporaryFolder, writeTree } from '@faultline/testing';
import type { Build, BuildTool, Module } from '../tools/build-model';
import { filesUnder } from './file-lists';
import { findJavac } from './find-build';
import { Project } from './project';

export const CART = 'src/main/java/shop/Cart.java';
export const CART_TEST = 'src/test/java/shop/CartTest.java';

const FILES = {
  'pom.xml': '<project/>',
  'src/main/resources/prices.txt': '1',
  [CART]:
    'package shop; public class Cart { public static final int TAX = 7; public static int total() { return 100; } }',
  [CART_TEST]:
    'package shop; public class CartTest { public static void main(String[] a) { System.out.print(Cart.total() + Cart.TAX); } }',
};

export function moduleAt(folder: string): Module {
  const javaHome = dirname(dirname(findJavac() ?? ''));
  const [classes, testClasses] = ['classes', 'test-classes'].map((name) => join(folder, 'target', name));
  const setOf = (name: string, output: string, classPath: string[]): Module['main'] => ({
    sourceRoots: [join(folder, 'src', name, 'java')],
    outputs: [output],
    classPath,
    compilerArguments: ['-encoding', 'UTF-8'],
  });
  return {
    name: ':shop',
    folder,
    javaHome,
    main: setOf('main', classes, []),
    test: setOf('test', testClasses, [classes]),
    tests: {
      framework: 'junit4',
      java: join(javaHome, 'bin', 'java'),
      jvmArguments: [],
      environment: {},
      workingFolder: folder,
      classPath: [testClasses, classes],
      includes: ['**/*Test.class'],
      excludes: [],
      includedTags: [],
      excludedTags: [],
      reportsFolder: join(folder, 'target', 'surefire-reports'),
    },
  };
}

export function compileWithJavac({ main, test }: Module): void {
  for (const { sourceRoots, outputs, classPath } of [main, test]) {
    rmSync(outputs[0], { recursive: true, force: true });
    mkdirSync(outputs[0], { recursive: true });
    const sources = filesUnder(sourceRoots[0]);
    if (sources.length === 0) continue;
    const args = [
      '-J-XX:TieredStopAtLevel=1',
      '-g',
      '-d',
      outputs[0],
      '-cp',
      classPath.join(delimiter),
      ...sources,
    ];
    const { status, stderr } = spawnSync('javac', args, { encoding: 'utf8' });
    if (status !== 0) throw new InputError(stderr);
  }
}

/** A project whose build tool is plain javac. */
export class Shop {
  readonly root = writeTree(join(realpathSync(temporaryFolder()), 'my "shop"'), FILES);
  readonly cacheFolder = temporaryFolder();
  readonly asm = join(writeTree(temporaryFolder(), { 'asm.jar': '' }), 'asm.jar');
  readonly module = moduleAt(this.root);
  asked = 0;

  private readonly tool: BuildTool = {
    ask: async (location) => {
      this.asked++;
      compileWithJavac(this.module);
      return { ...location, modules: [this.module], asm: this.asm };
    },
    test: async () => [],
  };

  edit(path: string, from: string, to: string): void {
    writeFileSync(join(this.root, path), readFileSync(join(this.root, path), 'utf8').replace(from, to));
  }

  async compile(): Promise<Build> {
    const project = await Project.open(this.root, { cacheFolder: this.cacheFolder, tool: this.tool });
    return project.compile().finally(() => project.close());
  }

  /** What the test prints, and how often the tool has been asked. */
  async run(): Promise<[string, number]> {
    const classPath = (await this.compile()).modules[0].tests?.classPath.join(delimiter) ?? '';
    return [spawnSync('java', ['-cp', classPath, 'shop.CartTest'], { encoding: 'utf8' }).stdout, this.asked];
  }
}
