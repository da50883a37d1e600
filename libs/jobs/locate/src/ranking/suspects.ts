import type { ProbeSites, TestRun } from '@faultline/builds';
import type { Variable } from '@faultline/java';
import type { Hunk, RecentChanges } from '../changes/recent-changes';
import { linesFrom, type Member, type SourceFile, type Sources } from './source-file';

/** A line that a failing test depends on. */
export interface Suspect {
  file: SourceFile;
  line: number;
  member: Member;
  /** A test ran the line if it ran any of these. For a constant, they are the lines that use it. */
  sites: number[];
  /** The outcomes of its conditions that a failing test took. */
  outcomes: number[];
  /** How it came by its sites. */
  kind: 'ran' | 'continues' | 'used' | 'changed';
  change?: Hunk;
}

const NO_CODE = /^([{}()[\];,]|else|try|finally|do)$/;

const hasCode = (file: SourceFile, line: number): boolean =>
  file.tokensOn(line).some(({ text }) => !NO_CODE.test(text));

/** The lines of the statement around a line, without the bodies in it. */
function statementLinesAt(file: SourceFile, line: number): number[] {
  const statement = file.structure.statementAt({ line });
  if (!statement || statement.kind === 'block') return [];
  const end = statement.children[0]?.firstLine ?? statement.lastLine;
  return line <= end
    ? linesFrom(
        statement.firstLine,
        statement.condition && statement.kind !== 'do' ? Math.min(end, statement.condition.lastLine) : end,
      )
    : [];
}

/** The files that may declare the constants that a line names. */
function filesNamedOn(file: SourceFile, line: number): string[] {
  const imports = [...file.unit.text.matchAll(/^\s*import\s+(static\s+)?([\w.]+?)\.(\w+|\*)\s*;/gm)];
  const fileOf = (name: string): string =>
    `${/^(?:[^A-Z.][^.]*\.)*[^.]*/.exec(name)?.[0].replaceAll('.', '/')}.java`;
  const folder = file.name.slice(0, file.name.lastIndexOf('/') + 1);
  const words = file.tokensOn(line).map(({ text }) => text);
  return words.flatMap((word, at) => {
    if (!/^[A-Z]/.test(word) || words[at + 1] === '(') return [];
    const isQualifier = words[at + 1] === '.' && words[at + 3] !== '(';
    const imported = imports.filter(
      ([, isStatic, , last]) => (last === word || last === '*') && (isQualifier ? !isStatic : isStatic),
    );
    return [
      ...imported.map(([, isStatic, from]) => fileOf(isStatic ? from : `${from}.${word}`)),
      ...(isQualifier ? [`${folder}${word}.java`] : []),
    ];
  });
}

class SuspectFinder {
  private readonly found = new Map<string, Suspect>();

  constructor(
    private readonly sites: ProbeSites,
    private readonly sources: Sources,
  ) {}

  get all(): Suspect[] {
    return [...this.found.values()];
  }

  async addLinesRun(ran: number[], warn: (message: string) => void): Promise<void> {
    for (const id of ran.toSorted(
      (a, b) => Number(!!this.sites.at(a).jump) - Number(!!this.sites.at(b).jump),
    )) {
      const { file: name, line, jump } = this.sites.at(id);
      const file = await this.sources.read(name);
      if (!file && !(name.endsWith('.java') && this.sources.isGenerated(name)))
        warn(`${name} ran, but is not ranked: there is no such Java file in a source folder`);
      if (!file) continue;
      const suspect = this.add(file, line, 'ran', [id]);
      if (jump) suspect?.outcomes.push(id);
    }
    for (const { file, line, sites } of this.all)
      for (const other of statementLinesAt(file, line))
        if (this.sites.ofLine(file.name, other) === undefined) this.add(file, other, 'continues', sites);
  }

  /** A constant has no code, and a static field's runs only once, so the lines that name it stand for it. */
  async addStaticFields(users: Pick<Suspect, 'file' | 'line' | 'sites'>[]): Promise<void> {
    const used = new Map<Variable, { file: SourceFile; sites: Set<number> }>();
    const fieldsByFile = new Map<SourceFile, Map<string, Variable>>();
    const isStaticValue = ({ isStatic, modifiers, initializer, kind }: Variable): boolean =>
      !!initializer && (isStatic || kind === 'enum-constant' || modifiers.includes('final'));
    for (let next = 0, queue = [...users]; next < queue.length; next++) {
      const user = queue[next];
      const named = await Promise.all(
        [...new Set(filesNamedOn(user.file, user.line))].map((name) => this.sources.read(name)),
      );
      for (const file of [await this.sources.read(user.file.name), ...named].filter(
        (each) => each !== undefined,
      )) {
        const fields =
          fieldsByFile.get(file) ??
          new Map(file.structure.fields.filter(isStaticValue).map((each) => [each.name, each]));
        fieldsByFile.set(file, fields);
        for (const field of user.file.tokensOn(user.line).flatMap(({ text }) => fields.get(text) ?? [])) {
          if (file === user.file && file.linesOfField(field).includes(user.line)) continue;
          if (!used.has(field))
            queue.push(...file.linesOfField(field).map((line) => ({ file, line, sites: user.sites })));
          used.set(field, { file, sites: new Set([...(used.get(field)?.sites ?? []), ...user.sites]) });
        }
      }
    }
    for (const [field, { file, sites }] of used)
      for (const line of file.linesOfField(field)) {
        const suspect = this.add(file, line, 'used', [...sites]);
        if (suspect?.member.isField) Object.assign(suspect, { kind: 'used', sites: [...sites] });
      }
  }

  /** A deletion marks the lines beside it. A changed line without a probe, such as a `case`, takes its neighbour's. */
  markChanges({ files }: RecentChanges): void {
    const byFile = new Map<SourceFile, Suspect[]>();
    for (const each of this.all)
      if (files.has(each.file.path)) byFile.set(each.file, [...(byFile.get(each.file) ?? []), each]);
    for (const [file, own] of byFile)
      for (const change of files.get(file.path) ?? []) {
        const changed = linesFrom(change.line, change.line + change.added - 1);
        const marked = own.filter(({ line }) => changed.includes(line));
        const hasProbes = changed.some((line) => this.sites.ofLine(file.name, line) !== undefined);
        if (marked.length === 0 && (!hasProbes || change.removed.length > change.added))
          marked.push(...this.besideChange(file, own, change, changed));
        for (const suspect of marked) suspect.change = change;
      }
  }

  private besideChange(file: SourceFile, own: Suspect[], { line }: Hunk, changed: number[]): Suspect[] {
    const distanceOf = (each: Suspect): number => Math.abs(each.line - line + 0.25);
    const [nearest] = own
      .filter(({ member }) => member.line <= line && line <= member.endLine)
      .sort((a, b) => distanceOf(a) - distanceOf(b));
    if (!nearest) return [];
    const unprobed = changed.filter((each) => this.sites.ofLine(file.name, each) === undefined);
    const added = unprobed.flatMap((each) => this.add(file, each, 'changed', nearest.sites) ?? []);
    return added.length > 0 ? added : [nearest];
  }

  private add(file: SourceFile, line: number, kind: Suspect['kind'], sites: number[]): Suspect | undefined {
    const key = `${line} ${file.name}`;
    const known = this.found.get(key);
    if (known) return known;
    const member = hasCode(file, line) ? file.memberAt(line) : undefined;
    if (member) this.found.set(key, { file, line, member, sites, outcomes: [], kind });
    return this.found.get(key);
  }
}

export async function findSuspects(
  failing: TestRun[],
  sites: ProbeSites,
  sources: Sources,
  changes: RecentChanges,
  warn: (message: string) => void,
): Promise<Suspect[]> {
  const ran = [...new Set(failing.flatMap((test) => test.sites))];
  const finder = new SuspectFinder(sites, sources);
  await finder.addLinesRun(
    ran.filter((id) => !sites.at(id).isTest),
    warn,
  );
  const testLines = [];
  for (const id of ran.filter((each) => sites.at(each).isTest)) {
    const file = await sources.read(sites.at(id).file, 'test');
    if (file) testLines.push({ file, line: sites.at(id).line, sites: [id] });
  }
  await finder.addStaticFields([...finder.all.filter(({ member }) => !member.isField), ...testLines]);
  finder.markChanges(changes);
  return finder.all;
}
