import { existsSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { messageOf } from '@faultline/errors';
import { findJavaFiles, JavaParser, readSourceFile } from '@faultline/java';
import type { Frame } from './frames';
import { SourceFile } from './source-file';

const BUILD_FILES = ['pom.xml', 'build.gradle', 'build.gradle.kts', 'build.xml'];

/** A build's output may hold copies of the sources. A package may be called `build` too. */
function isLeftOut(path: string, isFolder: boolean): boolean {
  const name = basename(path);
  if (!isFolder) return false;
  if (name.startsWith('.') || name === 'node_modules') return true;
  return /^(?:target|build)$/.test(name) && BUILD_FILES.some((file) => existsSync(join(dirname(path), file)));
}

/** The Java files under the current folder. Each is read when first asked for. */
export class ProjectSources {
  private readonly read = new Map<string, SourceFile[]>();

  private constructor(
    private readonly pathsByName: Map<string, string[]>,
    private readonly warnings: Set<string>,
  ) {}

  static async find(warnings: Set<string>): Promise<ProjectSources> {
    const [{ files, skipped }] = await Promise.all([
      findJavaFiles(['.'], isLeftOut, () => '.'),
      JavaParser.load(),
    ]);
    for (const { path, reason } of skipped) warnings.add(`skipped ${path}: ${reason}`);
    const pathsByName = new Map<string, string[]>();
    for (const { path } of files) {
      const name = basename(path).normalize();
      pathsByName.set(name, [...(pathsByName.get(name) ?? []), path.split(sep).join('/')]);
    }
    return new ProjectSources(pathsByName, warnings);
  }

  async named(name: string): Promise<SourceFile[]> {
    const known = this.read.get(name);
    if (known) return known;
    const files: SourceFile[] = [];
    for (const path of this.pathsByName.get(name.normalize()) ?? []) {
      try {
        files.push(new SourceFile(path, await readSourceFile(path)));
      } catch (error) {
        this.warnings.add(`skipped ${path}: ${messageOf(error)}`);
      }
    }
    this.read.set(name, files);
    return files;
  }

  /** By package and file name. Where modules have the same class, the one whose lines fit. */
  async fileOf(frame: Frame): Promise<SourceFile | undefined> {
    const { className, file, method } = frame;
    const dot = className.lastIndexOf('.');
    const ownName = `${className.slice(dot + 1).replace(/(?<=.)\$.*/, '')}.java`;
    const named = await this.named(file ?? ownName);
    const inPackage = named.filter(({ packageName }) => packageName === className.slice(0, Math.max(dot, 0)));
    // Summaries leave out the package, and Gradle's short form gives only that of the test.
    const isPackageKnown = dot >= 0 && method !== '';
    const candidates = inPackage.length > 0 || isPackageKnown ? inPackage : named;
    const fitting = candidates.filter((each) => each.fits(frame));
    const [chosen, other] = fitting.length > 0 ? fitting : candidates;
    if (other) this.warnings.add(`${className} could be in ${other.path} too; ${chosen.path} was taken`);
    return chosen;
  }
}
