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

export interface FileBuildOptions extends ProjectOptions {
  /** Whether the user lets the build tool run in the project. */
  mayAsk?: boolean;
}

/** Gets the Maven or Gradle build that compiles one file. Each way gives undefined if it cannot. */
export class FileBuild {
  /** The file's real path. */
  readonly path: string;
  private answer?: Promise<Build | undefined>;

  constructor(
    path: string,
    readonly options: FileBuildOptions,
  ) {
    this.path = destinationOf(resolve(path));
  }

  get exists(): boolean {
    return findBuild(dirname(this.path)) !== undefined;
  }

  /** Asked for once, if that is allowed, or else remembered. */
  known(): Promise<Build | undefined> {
    return (this.answer ??= this.askOrRemember());
  }

  async classPath(): Promise<string[] | undefined> {
    const build = await this.known();
    return build && classPathOfFile(build, this.path);
  }

  async classPathFromCopy(root: string, timeoutMs: number): Promise<string[] | undefined> {
    const build = await this.ask((project) => project.describeInCopy(this.path, { root, timeoutMs }));
    return build && classPathOfFile(build, this.path);
  }

  private async askOrRemember(): Promise<Build | undefined> {
    const { path, options } = this;
    const asked = options.mayAsk ? await this.ask((project) => project.compileAround(path)) : undefined;
    return asked ?? rememberedBuild(dirname(path), options.cacheFolder);
  }

  private async ask(question: (project: Project) => Promise<Build>): Promise<Build | undefined> {
    const { options, path } = this;
    try {
      const project = await Project.open(dirname(path), options);
      const build = await question(project).finally(() => project.close());
      if (classPathOfFile(build, path)) return build;
      options.onNote?.(`Going on without the build's class path: the build does not compile ${path}.`);
    } catch (error) {
      options.signal?.throwIfAborted();
      options.onNote?.(`Going on without the build's class path: ${messageOf(error)}`);
    }
    return undefined;
  }
}
