import { EditableFile, type Patch } from '@faultline/findings';
import type { SearchSummary } from '@faultline/reports';
import { Agenda, isProgress, type Lead, type Scheduled } from './agenda';
import { PartialFixes } from './leads';
import { meritOf, type PassingPatch } from './passing-patches';
import type { FixProgress } from './request';
import type { Validator, Verdict } from './validation/verdict';

export interface SearchOptions {
  maxMs: number;
  /** Ends the search with what it has. */
  interruption?: AbortSignal;
  onProgress?: (progress: FixProgress) => void;
}

/** Once enough patches pass, a better one is sought for this long, and only among candidates nearly as likely. */
const GRACE_MS = 15_000;
const GRACE_DEPTH = 1 / 20;

/** Tries candidates on all lanes, best first, within one allowance of time. It can be run again for more. */
export class PatchSearch {
  readonly summary: SearchSummary = { tried: 0, compiled: 0, passed: 0, seconds: 0, stopped_by: 'found' };
  /** Those that pass in our own JVM. The caller takes out what it has dealt with. */
  passing: PassingPatch[] = [];
  private readonly agenda = new Agenda();
  private readonly partials = new PartialFixes();
  private readonly files = new Map<string, Promise<EditableFile>>();
  private readonly deadline: number;
  private startedAt = 0;

  constructor(
    private readonly validator: Validator,
    leads: Lead[],
    private readonly options: SearchOptions,
  ) {
    this.deadline = performance.now() + options.maxMs;
    for (const lead of leads) this.agenda.add(lead);
  }

  get isOutOfTime(): boolean {
    return performance.now() >= this.deadline;
  }

  /** Until `wanted` patches pass and no better one is in sight, or time or candidates run out. */
  async run(wanted: number): Promise<void> {
    const { interruption } = this.options;
    const stop = new AbortController();
    const end = (reason: SearchSummary['stopped_by']): void => {
      if (!stop.signal.aborted) this.summary.stopped_by = reason;
      stop.abort();
    };
    let foundAt = Infinity;
    const check = (): void => {
      const kept = this.passing.filter(({ candidate }) => !candidate.deletes);
      if (kept.length >= wanted) foundAt = Math.min(foundAt, performance.now());
      if (interruption?.aborted) end('interruption');
      else if (this.isOutOfTime) end('time');
      else if (performance.now() > foundAt + GRACE_MS) end('found');
      this.report();
    };
    const isSettled = (): boolean =>
      foundAt < Infinity &&
      this.agenda.priority <
        GRACE_DEPTH *
          Math.exp(Math.max(...this.passing.filter(({ candidate }) => !candidate.deletes).map(meritOf)));
    this.startedAt = performance.now();
    const clock = setInterval(check, 100);
    const busy = new Set<Promise<void>>();
    const lane = async (number: number): Promise<void> => {
      for (check(); !stop.signal.aborted && !isSettled(); check()) {
        const batch = await this.agenda.next(stop.signal);
        if (batch.length === 0 && busy.size === 0) return;
        // Another lane's tries may yet give more candidates.
        if (batch.length === 0) await Promise.race(busy);
        else {
          const work: Promise<void> = this.tryBatch(number, batch, stop.signal).finally(() =>
            busy.delete(work),
          );
          busy.add(work);
          await work;
        }
      }
    };
    try {
      await Promise.all(Array.from({ length: this.validator.lanes }, (_, number) => lane(number)));
      end(foundAt < Infinity ? 'found' : 'no more candidates');
    } finally {
      stop.abort();
      clearInterval(clock);
      this.summary.seconds = Number(this.seconds.toFixed(2));
    }
  }

  private get seconds(): number {
    return this.summary.seconds + (performance.now() - this.startedAt) / 1000;
  }

  private async tryBatch(lane: number, batch: Scheduled[], until: AbortSignal): Promise<void> {
    const patches = await Promise.all(batch.map((each) => this.patchOf(each)));
    for await (const [index, verdict] of this.validator.tryAll(lane, patches, until))
      this.note(batch[index], patches[index], verdict);
  }

  private patchOf({ candidate }: Scheduled): Promise<Patch> {
    return Promise.all(
      candidate.parts.map(async ({ file: { path }, edits }) => {
        const file = this.files.get(path) ?? EditableFile.read(path);
        this.files.set(path, file);
        return (await file).change(...edits);
      }),
    );
  }

  private note(tried: Scheduled, patch: Patch, verdict: Verdict): void {
    this.summary.tried++;
    if (verdict.kind !== 'does not compile') this.summary.compiled++;
    this.agenda.learn(tried, verdict);
    if (isProgress(verdict)) this.agenda.add(this.partials.leadFrom(tried));
    if (verdict.kind !== 'passes') return;
    this.summary.passed++;
    this.passing.push({ ...tried, patch, verdict });
  }

  private report(): void {
    const { tried, passed } = this.summary;
    const secondsLeft = Math.max(0, (this.deadline - performance.now()) / 1000);
    this.options.onProgress?.({
      stage: 'searching',
      tried,
      passed,
      triesPerSecond: tried / Math.max(0.1, this.seconds),
      secondsLeft,
    });
  }
}
