import { delimiter } from 'node:path';
import { classPathEntriesOf, sourceFoldersOf } from './class-path';
import { CompiledFile } from './compiled-file';
import { JavacProcess } from './javac-process';

export interface CompilerOptions {
  /** As javac takes it. */
  classpath?: string;
  onWarning?: (message: string) => void;
}

/** Tells which edits compile, through one long-lived javac, for any number of files. */
export class JavaCompiler {
  private constructor(
    private readonly javac: JavacProcess,
    private readonly libraries: string[],
  ) {}

  /** Without a JDK, throws a Failure of the kind `unavailable`. */
  static async start({ classpath = '', onWarning }: CompilerOptions = {}): Promise<JavaCompiler> {
    const libraries = classPathEntriesOf(classpath, onWarning);
    return new JavaCompiler(await JavacProcess.start(), libraries);
  }

  /** With the file's path, the sources around it are found too. `first` goes before the compiler's own class path. */
  read(source: string, path?: string, first: string[] = []): Promise<CompiledFile> {
    // javac finds sources on the class path as well, and there it ignores a module-info.java.
    const folders = path === undefined ? [] : sourceFoldersOf(path, source);
    const classPath = [...first, ...this.libraries, ...folders].join(delimiter);
    return CompiledFile.read((action, text) => this.javac.ask(action, text, classPath), source);
  }

  close(): Promise<void> {
    return this.javac.close();
  }
}
