// What a build tool says of a project. Paths are absolute, and everything is plain data.

export interface SourceSet {
  /** Folders of Java sources, generated ones included. */
  sourceRoots: string[];
  /** Folders of compiled classes, and of resources where the build keeps them apart. */
  outputs: string[];
  /** What the sources compile against, without `outputs`. Other modules of the build appear as their outputs. */
  classPath: string[];
  /** For javac: release, encoding, `-parameters`, annotation processors. No paths of sources, classes or outputs. */
  compilerArguments: string[];
}

export type TestFramework = 'junit-platform' | 'junit4' | 'junit3' | 'testng';

/** How the build runs a module's tests. */
export interface TestSettings {
  framework: TestFramework;
  /** The program `java` that runs them. */
  java: string;
  /** Resolved, with system properties and `-ea`. Coverage agents, debuggers and options for the module path are left out. */
  jvmArguments: string[];
  /** Added to the user's. */
  environment: Record<string, string>;
  workingFolder: string;
  /** All of it, in order: outputs, libraries, and the launcher and engines that the build tool would add. */
  classPath: string[];
  /** Globs over paths such as `org/example/CartTest.class`, or `%regex[…]`. No includes means every class. */
  includes: string[];
  excludes: string[];
  /** JUnit's tags or categories, or TestNG's groups. */
  includedTags: string[];
  excludedTags: string[];
  /** Where the build writes its XML reports. */
  reportsFolder: string;
}

export interface Module {
  /** As the build tool names it on its command line: `:core`. */
  name: string;
  folder: string;
  /** The JDK whose javac compiles it. */
  javaHome: string;
  main: SourceSet;
  test: SourceSet;
  /** Missing if it has no tests. */
  tests?: TestSettings;
}

export interface BuildLocation {
  tool: 'maven' | 'gradle';
  /** The folder of the outermost build. */
  root: string;
  /** The wrapper, or else the tool's name. */
  program: string;
}

export interface Build extends BuildLocation {
  /** Each after those that it needs. */
  modules: Module[];
  /** The jar of ASM, fetched by the build tool for our own use. It is on no class path of the project's. */
  asm: string;
}

/** A class, with or without its package, and perhaps one method. */
export interface TestName {
  className: string;
  method?: string;
}

export interface ReportedTest {
  className: string;
  /** Without parameters, or the number of an invocation. Missing for a failure of the class as a whole. */
  method?: string;
  outcome: 'passed' | 'failed' | 'skipped';
  seconds: number;
  /** The stack trace, with its message. */
  failure?: string;
}

export interface ToolRun {
  /** An empty folder, which goes with the run's processes. */
  scratch: string;
  /** Runs a program, without a shell. Whatever it starts is ended at an abort, or when Faultline ends. */
  run(
    program: string,
    args: string[],
    options: { cwd: string; env?: Record<string, string>; timeoutMs?: number },
  ): Promise<{ exitCode: number | null; output: string; timedOut: boolean }>;
  /** Where our own small helpers are compiled to, and kept. */
  cacheFolder: string;
}

export interface BuildTestRequest {
  module: Module;
  /** With their packages. None means all of the module's. */
  tests: TestName[];
  /** Added to those of the build's own test JVM. */
  jvmArguments?: string[];
  timeoutMs?: number;
}

/** One for Maven and one for Gradle. Code that does not compile is an InputError that quotes the first error. */
export interface BuildTool {
  /** Compiles main and test code, runs no test, and describes the modules: `wanted` and what they need, or all. */
  ask(location: BuildLocation, run: ToolRun, wanted?: string[]): Promise<Build>;
  /** Compiles and runs tests under the tool itself, and reads the reports of this run alone. */
  test(location: BuildLocation, run: ToolRun, request: BuildTestRequest): Promise<ReportedTest[]>;
}
