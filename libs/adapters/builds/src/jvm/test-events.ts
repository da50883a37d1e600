import type { ProbeSites } from './sites';

/** How a failing test ran one site. A phase is a stretch of main code between two lines of test code. */
export interface Visit {
  count: number;
  /** How many of those came before the last phase in which it ran. */
  countBeforePhase: number;
  firstPhase: number;
  lastPhase: number;
  lastStep: number;
}

/** One invocation of a test. */
export interface TestRun {
  className: string;
  /** Missing where a class failed outside any test. */
  method?: string;
  /** The framework's own name for this invocation. */
  id?: string;
  name?: string;
  outcome: 'passed' | 'failed' | 'skipped';
  ms: number;
  /** How many probes it passed. */
  steps: number;
  phases: number;
  /** Set if the JVM could not go on. */
  ending?: 'hung' | 'exited' | 'ran out of memory' | 'crashed';
  message?: string;
  /** The stack trace after its message. */
  frames?: string;
  sites: number[];
  /** By site, for a test that failed. */
  visits: Map<number, Visit>;
}

export type TestEvent = { test: TestRun } | { warning: string } | { isDone: true };

type Recorded = Omit<TestRun, 'visits' | 'sites'> & { names?: string[]; sites?: number[]; rows?: number[] };

const MARK = '\u0001{';
const ROW_WIDTH = 5;

export const testNameOf = ({ className, method }: { className: string; method?: string }): string =>
  method === undefined ? className : `${className}#${method}`;

/** Reads the lines that one JVM's Recorder.java writes. */
export class EventReader {
  /** By the JVM's own number. */
  private readonly ids: number[] = [];

  constructor(private readonly sites: ProbeSites) {}

  /** Undefined for what a test wrote to the same stream, and for a line that was cut off. */
  read(line: string): TestEvent | undefined {
    if (!line.startsWith(MARK)) return undefined;
    let event: Recorded | Exclude<TestEvent, { test: TestRun }>;
    try {
      event = JSON.parse(line.slice(1)) as typeof event;
    } catch {
      return undefined;
    }
    return 'outcome' in event ? { test: this.testOf(event) } : event;
  }

  private testOf({ names = [], sites: own = [], rows = [], ...rest }: Recorded): TestRun {
    for (const name of names) this.ids.push(this.sites.idOf(name));
    const sites = own.map((id) => this.ids[id]);
    const visits = new Map<number, Visit>();
    for (let index = 0; index * ROW_WIDTH < rows.length; index++) {
      const [count, countBeforePhase, firstPhase, lastPhase, lastStep] = rows.slice(
        index * ROW_WIDTH,
        (index + 1) * ROW_WIDTH,
      );
      visits.set(sites[index], { count, countBeforePhase, firstPhase, lastPhase, lastStep });
    }
    const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== null));
    return { ...(given as typeof rest), sites, visits };
  }
}
