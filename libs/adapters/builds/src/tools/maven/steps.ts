// What MavenSpy.java says of each execution of the compiler and of Surefire.

/** An element of a plugin's configuration, with its expressions and defaults evaluated. */
export interface Setting {
  name: string;
  value?: string;
  children: Setting[];
}

export interface Library {
  /** `group:artifact`. */
  id: string;
  version: string;
  classifier?: string;
  scope?: string;
  path: string;
}

interface CommonStep {
  id: string;
  /** `group:artifact`. */
  project: string;
  folder: string;
  asm: string;
  javaHome: string;
  settings: Setting;
  mainOutput: string;
  testOutput: string;
  libraries: Library[];
}

export interface CompilerStep extends CommonStep {
  goal: 'compile' | 'testCompile';
  processors: Library[];
}

export interface SurefireStep extends CommonStep {
  goal: 'test';
  addedLibraries: Library[];
  /** The artifacts that the pom adds to Surefire itself. */
  providers: string[];
  argLine: string;
  userProperties: Record<string, string>;
  localRepository: string;
}

export type Step = CompilerStep | SurefireStep;

export function childrenOf(parent: Setting, name: string): Setting[] {
  return parent.children.find((child) => child.name === name)?.children ?? [];
}

export function valueOf(parent: Setting, name: string): string | undefined {
  return parent.children.find((child) => child.name === name)?.value?.trim() || undefined;
}

export function isOn(parent: Setting, name: string): boolean {
  return valueOf(parent, name)?.toLowerCase() === 'true';
}

/** Maven takes a list as elements, or as one text with commas. */
export function listOf(parent: Setting, name: string): string[] {
  const items = valueOf(parent, name)?.split(',') ?? childrenOf(parent, name).map(({ value }) => value ?? '');
  return items.map((item) => item.trim()).filter(Boolean);
}
