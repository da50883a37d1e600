/** A place where a probe stands: a line, or one outcome of a conditional jump on it. */
export interface ProbeSite {
  /** From its source root: `org/example/Cart.java`. */
  file: string;
  line: number;
  isTest: boolean;
  /** Names the jump, for a site that is an outcome. */
  jump?: string;
  /** For such a site: 1 if the jump is taken, else 0. */
  outcome?: number;
}

const NAME = /^((main|test):(.*?):(\d+)(:\d+)?)(?::([01]))?$/;

/** Numbers sites alike for any number of JVMs, each of which has numbers of its own. */
export class ProbeSites {
  private readonly ids = new Map<string, number>();
  private readonly all: ProbeSite[] = [];

  idOf(name: string): number {
    const known = this.ids.get(name);
    if (known !== undefined) return known;
    const [, jump, kind, file, line, , outcome] = NAME.exec(name) ?? [];
    this.ids.set(name, this.all.length);
    return (
      this.all.push({
        file,
        line: Number(line),
        isTest: kind === 'test',
        ...(outcome && { jump, outcome: Number(outcome) }),
      }) - 1
    );
  }

  at(id: number): ProbeSite {
    return this.all[id];
  }

  /** Undefined for a line of main code that has no probe, or that no JVM has loaded. */
  ofLine(file: string, line: number): number | undefined {
    return this.ids.get(`main:${file}:${line}`);
  }
}
