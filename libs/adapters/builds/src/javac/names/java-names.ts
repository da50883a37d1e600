import { delimiter, resolve } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { Failure } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import { classPathOfFile } from '../../project/file-class-path';
import type { Build } from '../../tools/build-model';
import { type NamesOptions, NamesProcess } from './names-process';

export type AlternativeKind =
  | 'variable'
  | 'value'
  | 'getter'
  | 'constant'
  | 'field'
  | 'method'
  | 'argument more'
  | 'argument fewer'
  | 'chained call'
  | 'helper'
  | 'class';

/** Columns of a line, from 0. An expression of several lines reaches beyond it. */
interface Columns {
  from: number;
  to: number;
}

/** A text that fits in place of some columns, by its type. Only compiling tells whether all else holds. */
export interface Alternative extends Columns {
  kind: AlternativeKind;
  text: string;
  /** What it replaces, or the parameter that it fills. May be empty. */
  oldName: string;
  newName: string;
  /** Whether its type is the very same, and not merely assignable. For a class, whether it is a parent or a sibling. */
  isExact: boolean;
}

export interface TypedLine {
  expressions: (Columns & { type: string })[];
  alternatives: Alternative[];
}

/** The release decides which members of the JDK exist. */
function optionsOf(compilerArguments: string[]): string {
  return /(?:^| )(--release[ =]\d+)/.exec(compilerArguments.join(' '))?.[1] ?? '';
}

/** What the project's own javac, 8 or later, knows of names. Of a file that the build does not compile it knows nothing. */
export class JavaNames {
  /** By JDK, each started when it is first needed. */
  private readonly servers = new Map<string, Promise<NamesProcess>>();
  private isClosed = false;

  constructor(
    private readonly build: Build,
    private readonly options: NamesOptions = {},
  ) {}

  /** A source is attributed once, however many of its lines are asked for. */
  async atLine(path: string, source: string, line: number): Promise<TypedLine> {
    const text = splitLines(source.replace(/^\uFEFF/, '')).join('\n');
    const found: TypedLine = { expressions: [], alternatives: [] };
    for (const [type, ...fields] of await this.ask('line', path, text, line)) {
      if (type === 'expression')
        found.expressions.push({ from: Number(fields[0]), to: Number(fields[1]), type: fields[2] });
      if (type !== 'alternative') continue;
      const [kind, from, to, text, oldName, newName, isExact] = fields;
      found.alternatives.push({
        kind: kind as AlternativeKind,
        from: Number(from),
        to: Number(to),
        text,
        oldName,
        newName,
        isExact: isExact === 'true',
      });
    }
    return found;
  }

  /** The words that may stand at this offset, where a name follows a dot. Undefined if javac cannot tell. */
  async membersAt(path: string, source: string, offset: number): Promise<string[] | undefined> {
    const rows = await this.ask('members', path, source, offset);
    return rows.length > 0 ? rows.map(([, name]) => name) : undefined;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled([...this.servers.values()].map(async (server) => (await server).close()));
  }

  private async ask(
    action: 'line' | 'members',
    given: string,
    source: string,
    place: number,
  ): Promise<string[][]> {
    const path = destinationOf(resolve(this.build.root, given));
    const classPath = classPathOfFile(this.build, path);
    const own = this.build.modules
      .flatMap(({ javaHome, main, test }) => [main, test].map((set) => ({ javaHome, ...set })))
      .find(({ sourceRoots }) => sourceRoots.some((root) => isWithin(root, path)));
    if (!classPath || !own || this.isClosed) return [];
    const server = this.servers.get(own.javaHome) ?? NamesProcess.start(own.javaHome, this.options);
    this.servers.set(own.javaHome, server);
    const fields = [classPath.join(delimiter), optionsOf(own.compilerArguments), source, String(place)];
    const rows = await (await server).ask(action, fields);
    const crash = rows.find(([type]) => type === 'crash');
    if (crash) throw new Failure('unavailable', `javac failed on ${given}: ${crash[1]}`);
    return rows;
  }
}
