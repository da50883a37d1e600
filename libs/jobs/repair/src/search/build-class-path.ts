import { dirname, resolve } from 'node:path';
import {
  type Build,
  classPathOfFile,
  findBuild,
  Project,
  type ProjectOptions,
  rememberedBuild,
} from '@faultline/builds';
import { destinationOf } from '@faultline/disk';
import { messageOf } from '@faultline/errors';

/** Gets one file's class path from its Maven or Gradle build. Each way gives undefined if it cannot. */
export class BuildClassPath {
  private readonly path: string;

  constructor(
    path: string,
    private readonly options: ProjectOptions,
  ) {
    this.path = destinationOf(resolve(path));
  }

  get hasBuild(): boolean {
    return findBuild(dirname(this.path)) !== undefined;
  }

  /** Runs nothing. */
  async remembered(): Promise<string[] | undefined> {
    const build = await rememberedBuild(dirname(this.path), this.options.cacheFolder);
    return build && classPathOfFile(build, this.path);
  }

  asked(): Promise<string[] | undefined> {
    return this.ask((project) => project.compileAround(this.path));
  }

  askedInCopy(root: string, timeoutMs: number): Promise<string[] | undefined> {
    return this.ask((project) => project.describeInCopy(this.path, { root, timeoutMs }));
  }

  private async ask(question: (project: Project) => Promise<Build>): Promise<string[] | undefined> {
    const { options, path } = this;
    try {
      const project = await Project.open(dirname(path), options);
      const found = classPathOfFile(await question(project).finally(() => project.close()), path);
      if (!found)
        options.onNote?.(`Going on without the build's class path: the build does not compile ${path}.`);
      return found;
    } catch (error) {
      options.signal?.throwIfAborted();
      options.onNote?.(`Going on without the build's class path: ${messageOf(error)}`);
      return undefined;
    }
  }
}
