import { type Alternative, JavaNames } from '@faultline/builds';
import { messageOf } from '@faultline/errors';
import { lex } from '@faultline/java';
import type { FileBuild } from './file-build';

/** What may finish the code at a dot, so that javac reads on. The first with which it knows the receiver counts. */
const ENDINGS = ['()', '();', '());', '()));', ''];

/** What javac knows of the names in one file. It knows nothing without a build, and nothing more once it has failed. */
export class FileNames {
  private names?: JavaNames;
  private hasFailed = false;

  constructor(private readonly build: FileBuild) {}

  async alternativesAt(source: string, line: number): Promise<Alternative[]> {
    return (await this.ask((names) => names.atLine(this.build.path, source, line)))?.alternatives ?? [];
  }

  /** The words that may follow a prefix that ends in a dot. Undefined for any other, or if javac cannot tell. */
  async membersAfter(prefix: string, suffix: string): Promise<string[] | undefined> {
    if (lex(prefix).at(-1)?.text !== '.') return undefined;
    return this.ask(async (names) => {
      for (const ending of ENDINGS) {
        const members = await names.membersAt(
          this.build.path,
          `${prefix}$gap${ending} ${suffix}`,
          prefix.length,
        );
        if (members) return members;
      }
      return undefined;
    });
  }

  async close(): Promise<void> {
    await this.names?.close();
  }

  private async ask<T>(question: (names: JavaNames) => Promise<T>): Promise<T | undefined> {
    const { options } = this.build;
    const build = await this.build.known();
    if (!build || this.hasFailed) return undefined;
    try {
      return await question((this.names ??= new JavaNames(build, options)));
    } catch (error) {
      options.signal?.throwIfAborted();
      this.hasFailed = true;
      options.onNote?.(`Going on without javac's names: ${messageOf(error)}`);
      return undefined;
    }
  }
}
