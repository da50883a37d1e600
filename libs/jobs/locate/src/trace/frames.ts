import { logLines } from './log-lines';

export interface Frame {
  /** As the JVM names it: `org.example.Cart$Line`. Some summaries leave out the package. */
  className: string;
  /** Empty where the log does not say. */
  method: string;
  file?: string;
  line?: number;
  /** 0 in the exception that was reported, 1 in its cause, and so on. A suppressed exception has its owner's. */
  causeDepth: number;
}

/** One exception of a trace. */
export interface Thrown {
  /** Its type and message. */
  message: string;
  causeDepth: number;
  /** Whether it, or the exception that it caused, was suppressed. */
  isSuppressed: boolean;
  /** Innermost first, without those that `... 12 more` stands for. */
  frames: Frame[];
}

export interface Trace {
  /** The test that the log names above it. */
  test?: { className: string; method: string; name: string };
  thrown: Thrown[];
  /** Its lines, without timestamps and colours. */
  lines: string[];
  /** From Surefire's list of failures, which repeats in short what may stand in full above it. */
  isSummary?: boolean;
}

const WORD = String.raw`[\p{L}\p{N}\p{M}_$]+`;
const TYPE = String.raw`${WORD}(?:\.${WORD})*`;
const pattern = (source: string): RegExp => new RegExp(source, 'u');

/** Before the class: `app//`, `java.base/`, `loader/shop@1.2/`. After a hidden class: `/0x0007f`. */
const FRAME = pattern(
  String.raw`(?:^|\s)at\s+(?:[^\s/(]*/){0,2}?(${TYPE})(?:/(?:0x)?[\da-f]+)?\.([^.(/]+)\(([^()]*)\)`,
);
/** JUnit's console leaves out the `at`. */
const BARE_FRAME = pattern(
  String.raw`^(?:[^\s/(]*/){0,2}(${TYPE})\.([^\s.(/]+)\(([^()]+\.java:\d+|Native Method|Unknown Source)\)$`,
);
const PLACE = /\.\w+$|:-?\d+$|^(?:Native Method|Unknown Source|SourceFile|<generated>)$/;
const THROWABLE = pattern(
  String.raw`^(?:Exception in thread ".*?" |=> )?((?:(?:${WORD}\.)+[\p{Lu}]${WORD}|${WORD}(?:Exception|Error))(?::.*)?)$`,
);
/** After a logger's own words, or as a thread dump names a thread. */
const HEADING_WITHIN = /\b(?:[\w$]+\.)+[\w$]*(?:Exception|Error)(?::.*|$)|^".*/;
const LINKED = /^(Caused by|Suppressed): ?(.*)$/;
const OMITTED = /^\.\.\. \d+ (?:more|common frames omitted)/;
const GRADLE_SHORT = pattern(String.raw`^(${TYPE}) at ([^\s:]+\.\w+):(\d+)$`);
const GRADLE_TEST = pattern(String.raw`^(?:Gradle [^>]* > )*(${TYPE}) > (.*) FAILED$`);
const SUREFIRE_TEST = /^(\S.*?)\s+(?:-- )?Time elapsed: .*<<< (?:FAILURE|ERROR)!/;
const OLD_TEST_NAME = pattern(String.raw`^(${WORD})(?:\[.*\])?\(((?:${WORD}\.)*\p{Lu}${WORD})\)$`);
const TEST_NAME = pattern(String.raw`^((?:${WORD}\.)*\p{Lu}[\p{L}\p{N}_$]*)\.(${WORD})(?:[([{ ].*)?$`);
/** `CartTest.total:21->check:40->Base.same:7 expected…`, outermost first. */
const SUMMARY = pattern(
  String.raw`^(?:Run \d+: )?((?:${TYPE}>)?${TYPE}\.${WORD}:\d+(?:->${TYPE}:\d+)*)(?: (?:\S )?(.*))?$`,
);

function frameOn(text: string, causeDepth: number): Frame | undefined {
  const [, className, method, place] = FRAME.exec(text) ?? BARE_FRAME.exec(text) ?? [];
  if (!className || !PLACE.test(place)) return undefined;
  const [, file, line] = /^(?:.*\/)?([^:]+\.\w+)(?::(-?\d+))?$/.exec(place.trim()) ?? [];
  return {
    className,
    method,
    ...(file && { file }),
    ...(Number(line) > 0 && { line: Number(line) }),
    causeDepth,
  };
}

function testOn(text: string): Trace['test'] {
  const [, suite, path] = GRADLE_TEST.exec(text) ?? [];
  if (suite) {
    const steps = path.split(' > ');
    const named = steps.find((step) => step.includes('(')) ?? steps[steps.length - 1];
    return { className: suite, method: named.replace(/[([].*/, ''), name: path };
  }
  const name = SUREFIRE_TEST.exec(text)?.[1];
  if (!name || name.startsWith('Tests run:')) return undefined;
  const [old, current] = [OLD_TEST_NAME.exec(name), TEST_NAME.exec(name)];
  if (current) return { className: current[1], method: current[2], name };
  return old ? { className: old[2], method: old[1], name } : undefined;
}

function summaryOn(text: string): Trace | undefined {
  const [, chain, message = ''] = SUMMARY.exec(text) ?? [];
  if (!chain || /^[^:]*\.(?:java|kt|groovy):/.test(chain)) return undefined;
  const [, subclass, steps] = /^(?:([^:>]+)>)?(.*)$/.exec(chain) ?? [];
  let className = '';
  const frames = steps.split('->').map((step): Frame => {
    const [, owner, method, line] = /^(?:(.*)\.)?(.*):(\d+)$/.exec(step) ?? [];
    className = owner ?? className;
    return { className, method, line: Number(line), causeDepth: 0 };
  });
  const [{ className: declaring, method }] = frames;
  if (!/(?:^|\.)\p{Lu}[^.]*$/u.test(declaring)) return undefined;
  return {
    test: { className: subclass ?? declaring, method, name: method },
    thrown: [{ message, causeDepth: 0, isSuppressed: false, frames: frames.reverse() }],
    lines: [text],
    isSummary: true,
  };
}

/** A message may run over several lines before the first frame. Other output may come between frames. */
const MAX_MESSAGE_LINES = 200;

class TraceReader {
  readonly traces: Trace[] = [];
  private test: Trace['test'];
  private open?: Trace;
  /** How far each exception of the open trace is indented. */
  private indents: number[] = [];
  /** The lines since the last frame or heading. */
  private loose: string[] = [];

  read(line: string): void {
    const text = line.trim();
    const indent = line.search(/\S/);
    const last = this.open?.thrown.at(-1);
    // A message may quote a frame.
    const isHeading = THROWABLE.test(text) || LINKED.test(text);
    const frame = isHeading ? undefined : frameOn(text, last?.causeDepth ?? 0);
    if (frame) return this.addFrame(frame, line);
    const [test, summary, linked] = [testOn(text), summaryOn(text), LINKED.exec(text)];
    if (test || summary) {
      [this.test, this.open, this.loose] = [test, undefined, []];
      if (summary) this.traces.push(summary);
    } else if (linked) this.begin(linked[2], line, indent, linked[1]);
    else if (OMITTED.test(text)) this.open?.lines.push(line);
    else if (GRADLE_SHORT.test(text)) this.begin(text, line, indent);
    else if (THROWABLE.test(text) && !this.isInMessage())
      this.begin(THROWABLE.exec(text)?.[1] ?? text, line, indent);
    else if (text) this.loose.push(line);
  }

  /** Whether a test's exception has begun, and has no frame yet. */
  private isInMessage(): boolean {
    const isBare = this.open?.thrown.at(-1)?.frames.length === 0;
    return isBare && this.open?.test !== undefined && this.loose.length < MAX_MESSAGE_LINES;
  }

  private addFrame(frame: Frame, line: string): void {
    // Frames that were pasted alone, or whose exception's line is of no form that we know.
    const above = this.loose.at(-1) ?? '';
    const isAfterFrames = this.open?.thrown.at(-1)?.frames.length !== 0;
    const heading = isAfterFrames ? HEADING_WITHIN.exec(above)?.[0] : undefined;
    if (!this.open || heading) this.begin(heading ?? above.trim(), above, 0);
    const { thrown, lines } = this.open as Trace;
    const last = thrown[thrown.length - 1];
    if (last.frames.length === 0 && this.loose.length <= MAX_MESSAGE_LINES) {
      last.message = [last.message, ...this.loose.map((each) => each.trim())].join('\n');
      lines.push(...this.loose);
    }
    this.loose = [];
    last.frames.push(frame);
    lines.push(line);
  }

  private begin(heading: string, line: string, indent: number, link?: string): void {
    if (!link || !this.open) {
      this.traces.push((this.open = { ...(this.test && { test: this.test }), thrown: [], lines: [] }));
      [this.test, this.indents] = [undefined, []];
    }
    const { thrown, lines, test } = this.open;
    // A cause stands as far in as what it caused, and what is suppressed stands further in than its owner.
    const isCause = link === 'Caused by';
    const at = this.indents.findLastIndex((each) => (isCause ? each <= indent : each < indent));
    const parent = thrown.at(at);
    const causeDepth = parent ? parent.causeDepth + Number(isCause) : 0;
    const [, type, file, number] = GRADLE_SHORT.exec(heading) ?? [];
    const frames = type
      ? [
          {
            className: test?.className ?? file.replace(/\.\w+$/, ''),
            method: '',
            file,
            line: Number(number),
            causeDepth,
          },
        ]
      : [];
    const isSuppressed = parent !== undefined && (!isCause || parent.isSuppressed);
    thrown.push({ message: type ?? heading, causeDepth, isSuppressed, frames });
    this.indents.push(indent);
    lines.push(line);
    this.loose = [];
  }
}

const simpleNameOf = (className: string): string => className.replace(/.*\./, '').replace(/\$.*/, '');
const placeOf = ({ className, line }: Frame): string => `${simpleNameOf(className)}:${line}`;
const framesOf = ({ thrown }: Trace): Frame[] => thrown.flatMap(({ frames }) => frames);

/** The traces of a log that have a frame, in order. A summary of a trace that stands in full is left out. */
export function parseTraces(log: string): Trace[] {
  const reader = new TraceReader();
  for (const line of logLines(log)) reader.read(line);
  const inFull = new Set(
    reader.traces.flatMap((trace) => (trace.isSummary ? [] : framesOf(trace).map(placeOf))),
  );
  return reader.traces.filter((trace) =>
    framesOf(trace).some((frame) => !trace.isSummary || !inFull.has(placeOf(frame))),
  );
}

/** Every frame of a trace or a log, in the order in which they stand. */
export const parseFrames = (trace: string): Frame[] => parseTraces(trace).flatMap(framesOf);
