import { homedir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isWithin, sha256 } from '@faultline/disk';
import type { BuildLocation, TestName } from '../tools/build-model';
import {
  bytesOf,
  digestOf,
  GRADLE_FILES,
  GRADLE_SETTINGS,
  holdsAny,
  inputsUnder,
  projectFilesUnder,
  statusOf,
} from './file-lists';
import { findJavac, foldersAbove } from './find-build';
import { reactorOf, withParents } from './poms';

const GRADLE_FILE =
  /\.gradle(\.kts)?$|^gradle(-wrapper|-daemon-jvm)?\.properties$|\.versions\.toml$|\.lockfile$/;
const VARIABLES = ['JAVA_HOME', 'MAVEN_ARGS', 'MAVEN_OPTS', 'GRADLE_OPTS', 'GRADLE_USER_HOME'];

/** A project's files as they are now, and what can be told from them without the build tool. */
export class BuildLayout {
  readonly files: string[];
  readonly buildFiles: string[];
  /** For Maven. */
  private readonly poms: string[];
  private javaFilesByName: Map<string, string[]> | undefined;

  constructor(readonly location: BuildLocation) {
    const { tool, root } = location;
    this.poms = tool === 'maven' ? reactorOf(root) : [];
    const outside = this.poms.map(dirname).filter((folder) => !isWithin(root, folder));
    this.files = [...new Set([root, ...outside].flatMap(projectFilesUnder))];
    this.buildFiles = tool === 'maven' ? this.mavenFiles() : this.gradleFiles();
  }

  /** Changes with whatever the tool's answer rests on, other than sources. */
  fingerprint(): string {
    const javac = findJavac();
    return digestOf([
      this.location,
      VARIABLES.map((name) => process.env[name]),
      [javac, javac && statusOf(javac)?.mtimeMs],
      [...this.buildFiles, join(this.location.root, 'lombok.config')].map((path) => [
        path,
        sha256(bytesOf(path)),
      ]),
    ]);
  }

  /** Where each module's folder seems to be. */
  moduleFolders(): string[] {
    if (this.location.tool === 'maven') return this.poms.map(dirname);
    const folders = new Set(this.files.filter((path) => path.endsWith('.java')).map(dirname));
    return [...new Set([...folders].flatMap((folder) => this.moduleAround(folder) ?? []))];
  }

  /** The folders of the modules that seem to hold these classes. Undefined stands for all. */
  modulesOf(tests: TestName[]): string[] | undefined {
    const sources = tests.map(({ className }) => this.sourcesOf(className));
    return sources.some((found) => found.length === 0) ? undefined : this.modulesHolding(sources.flat());
  }

  /** Likewise. */
  modulesHolding(files: string[]): string[] | undefined {
    const isSingle =
      this.location.tool === 'maven' ? this.poms.length === 1 : !/\binclude/.test(this.gradleSettings());
    const folders = files.map((file) => this.moduleAround(dirname(file)));
    if (isSingle || files.length === 0 || !folders.every((folder) => folder !== undefined)) return undefined;
    return [...new Set(folders)];
  }

  /** The name may lack its package, and may be that of a nested class. */
  sourcesOf(className: string): string[] {
    if (!this.javaFilesByName) {
      this.javaFilesByName = new Map();
      for (const path of this.files.filter((each) => each.endsWith('.java'))) {
        const name = basename(path, '.java');
        this.javaFilesByName.set(name, [...(this.javaFilesByName.get(name) ?? []), path]);
      }
    }
    const words = className.split(/[.$]/);
    return words.flatMap((word, at) =>
      (this.javaFilesByName?.get(word) ?? []).filter((path) =>
        path.endsWith(`${sep}${words.slice(0, at + 1).join(sep)}.java`),
      ),
    );
  }

  private moduleAround(folder: string): string | undefined {
    const { tool, root } = this.location;
    if (tool === 'maven')
      return foldersAbove(folder).find((each) => this.poms.some((pom) => dirname(pom) === each));
    // A Gradle module needs no build file of its own.
    const steps = relative(root, folder).split(sep);
    const found = steps.includes('src')
      ? join(root, ...steps.slice(0, steps.indexOf('src')))
      : foldersAbove(folder).find((each) => holdsAny(each, GRADLE_FILES));
    const isOtherBuild =
      found !== root && found && (basename(found) === 'buildSrc' || holdsAny(found, GRADLE_SETTINGS));
    return isOtherBuild ? undefined : found;
  }

  private mavenFiles(): string[] {
    const options = foldersAbove(this.location.root).find((folder) => holdsAny(folder, ['.mvn']));
    return [
      ...withParents(this.poms),
      ...(options ? inputsUnder(join(options, '.mvn')) : []),
      ...['settings.xml', 'toolchains.xml'].map((name) => join(homedir(), '.m2', name)),
    ];
  }

  private gradleSettings(): string {
    return GRADLE_SETTINGS.map((name) => bytesOf(join(this.location.root, name)).toString()).join('\n');
  }

  private gradleFiles(): string[] {
    const included = [...this.gradleSettings().matchAll(/includeBuild\W*?["']([^"']+)/g)].map(
      ([, path]) => path,
    );
    const { root } = this.location;
    const home = process.env.GRADLE_USER_HOME ?? join(homedir(), '.gradle');
    return [
      ...this.files.filter((path) => GRADLE_FILE.test(basename(path))),
      ...['buildSrc', ...included]
        .map((folder) => resolve(root, folder))
        .filter((folder) => !isWithin(folder, root))
        .flatMap(projectFilesUnder),
      ...['gradle.properties', 'init.gradle', 'init.gradle.kts', 'init.d'].flatMap((name) =>
        inputsUnder(join(home, name)),
      ),
    ];
  }
}
