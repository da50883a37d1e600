import { readFileSync } from 'node:fs';
import { mainSourceOf } from '@faultline/builds';
import type { Edit, Patch } from '@faultline/findings';
import type { Investigation, ModuleRun } from '@faultline/locate';

type TestsByLine = Map<number, Set<ModuleRun>>;

const testsOn = (lines: TestsByLine, numbers: Iterable<number>): ModuleRun[] =>
  [...numbers].flatMap((line) => [...(lines.get(line) ?? [])]);

/** Which tests ran which lines of the unchanged code. */
export class Coverage {
  readonly tests: ModuleRun[] = [];
  /** By a file's name from its source root. */
  private readonly files = new Map<string, { kind: 'main' | 'test'; lines: TestsByLine }>();
  private readonly users = new Map<string, ModuleRun[]>();

  constructor(private readonly investigation: Investigation) {
    this.add([...investigation.failing, ...investigation.passing]);
  }

  add(tests: ModuleRun[]): void {
    this.users.clear();
    for (const test of tests) {
      this.tests.push(test);
      for (const site of test.sites) {
        const { file, line, isTest, jump } = this.investigation.red.sites.at(site);
        if (jump) continue;
        if (!this.files.has(file)) this.files.set(file, { kind: isTest ? 'test' : 'main', lines: new Map() });
        const lines = this.linesOf(file);
        lines.set(line, (lines.get(line) ?? new Set<ModuleRun>()).add(test));
      }
    }
  }

  nameOf(path: string): string {
    return mainSourceOf(this.investigation.red.build, path)?.name ?? path;
  }

  /** The tests, failing or passing, that ran what a patch changes. */
  async of(patch: Patch): Promise<ModuleRun[]> {
    const found: ModuleRun[][] = [];
    for (const { path, edits } of patch)
      for (const edit of edits) found.push(await this.ofEdit(this.nameOf(path), edit));
    return this.inOrder(found.flat());
  }

  /** Those that ran any line of its files. */
  ofFiles(patch: Patch): ModuleRun[] {
    return this.inOrder(patch.flatMap(({ path }) => this.ofFile(this.nameOf(path))));
  }

  inOrder(tests: ModuleRun[]): ModuleRun[] {
    const chosen = new Set(tests);
    return this.tests.filter((test) => chosen.has(test));
  }

  private linesOf(name: string): TestsByLine {
    return this.files.get(name)?.lines ?? new Map<number, Set<ModuleRun>>();
  }

  private ofFile(name: string): ModuleRun[] {
    const lines = this.linesOf(name);
    return [...new Set(testsOn(lines, lines.keys()))];
  }

  private async ofEdit(name: string, { line, remove }: Edit): Promise<ModuleRun[]> {
    const member = (await this.investigation.sources.read(name))?.memberAt(line);
    if (member?.isField) return [...this.ofFile(name), ...this.usersOf(member.name)];
    if (!member || line + remove - 1 > member.endLine) return this.ofFile(name);
    const lines = this.linesOf(name);
    const ran = [...lines.keys()].filter((each) => each >= member.line && each <= member.endLine);
    const own = ran.filter((each) => each >= line && each < line + remove);
    // A statement's probe may stand on an earlier line than the one that changes.
    if (own.includes(line)) return testsOn(lines, own);
    const before = Math.max(...ran.filter((each) => each < line));
    const after = Math.min(...ran.filter((each) => each >= line + remove));
    return testsOn(lines, [before, ...own, after]);
  }

  /** A constant leaves no trace where it is used, so this goes by the files that name it. */
  private usersOf(field: string): ModuleRun[] {
    const word = new RegExp(`(?<![\\w$])${field.replaceAll('$', '\\$')}(?![\\w$])`);
    const users =
      this.users.get(field) ??
      [...this.files].flatMap(([name, { kind }]) => {
        const path = this.investigation.sources.pathOf(name, kind);
        return path && word.test(readFileSync(path, 'utf8')) ? this.ofFile(name) : [];
      });
    this.users.set(field, users);
    return users;
  }
}
