import { type Candidate, keyOf } from './candidate';
import type { Verdict } from './validation/verdict';

/** A source of candidates that stand or fall together, such as those of one line. */
export interface Lead {
  /** How likely it is that the fault lies here. */
  weight: number;
  /** Leads of one group are in one function, and can be compiled together. */
  group: string;
  /** Called when its turn first comes, since making candidates takes time. */
  open(): Promise<Candidate[]>;
}

export interface Scheduled {
  candidate: Candidate;
  /** Its chance of being the real fix, before any try. */
  prior: number;
  lead: Lead;
}

interface Entry {
  lead: Lead;
  /** Worst first. Missing until it is open. */
  waiting?: Candidate[];
  opening?: Promise<void>;
  /** Tries that compiled, and those of them that left the failure as it was. */
  ran: number;
  inert: number;
  hasHelped: boolean;
}

/** What the best candidate of a line that is not open yet is taken to be worth. */
const HOPED_FOR_CHANCE = 0.02;
const MAX_BATCH = 32;
/** A batch takes candidates down to this share of the best one's priority, since each adds little to its cost. */
const BATCH_DEPTH = 1 / 30;
const HELPED_BOOST = 3;

/** A line whose changes never alter the failure is unlikely to be at fault; one where a change helped is likelier. */
function steeringOf({ ran, inert, hasHelped }: Entry): number {
  if (hasHelped) return HELPED_BOOST;
  return inert === ran ? 1 / (1 + inert / 8) : 1 - (0.5 * inert) / ran;
}

const priorityOf = (entry: Entry): number =>
  entry.lead.weight *
  steeringOf(entry) *
  (entry.waiting ? (entry.waiting.at(-1)?.chance ?? 0) : HOPED_FOR_CHANCE);

const bestOf = (entries: Entry[]): Entry | undefined =>
  entries.reduce<Entry | undefined>(
    (best, each) => (priorityOf(each) > (best ? priorityOf(best) : 0) ? each : best),
    undefined,
  );

/** Decides what to try next: the likeliest candidates, in the light of the tries so far. Each is given once. */
export class Agenda {
  private readonly entries = new Map<Lead, Entry>();
  private readonly given = new Set<string>();

  /** Of the best candidate that waits. */
  get priority(): number {
    const best = bestOf([...this.entries.values()]);
    return best ? priorityOf(best) : 0;
  }

  add(lead: Lead): void {
    this.entries.set(lead, { lead, ran: 0, inert: 0, hasHelped: false });
  }

  /** Candidates of one function. None if nothing is left, or `until` has aborted. */
  async next(until: AbortSignal): Promise<Scheduled[]> {
    while (!until.aborted) {
      const all = [...this.entries.values()];
      const best = bestOf(all);
      if (!best) break;
      if (!best.waiting) await (best.opening ??= this.open(best));
      else {
        const batch = this.take(
          all.filter(({ lead, waiting }) => waiting && lead.group === best.lead.group),
          BATCH_DEPTH * priorityOf(best),
        );
        if (batch.length > 0) return batch;
      }
    }
    return [];
  }

  learn({ lead }: Scheduled, verdict: Verdict): void {
    const entry = this.entries.get(lead);
    if (!entry || verdict.kind === 'does not compile') return;
    entry.ran++;
    if (verdict.kind === 'still fails' && verdict.mended === 0 && verdict.effect === 'nothing') entry.inert++;
    entry.hasHelped ||= verdict.kind === 'passes' || isProgress(verdict);
  }

  private async open(entry: Entry): Promise<void> {
    entry.waiting = (await entry.lead.open()).toSorted((a, b) => b.chance - a.chance).reverse();
  }

  private take(entries: Entry[], floor: number): Scheduled[] {
    const batch: Scheduled[] = [];
    for (let best; batch.length < MAX_BATCH && (best = bestOf(entries)) && priorityOf(best) >= floor;) {
      const candidate = best.waiting?.pop() as Candidate;
      const key = keyOf(candidate);
      if (!this.given.has(key))
        batch.push({ candidate, lead: best.lead, prior: best.lead.weight * candidate.chance });
      this.given.add(key);
    }
    return batch;
  }
}

/** Whether a patch that does not pass has mended a part of the failure. */
export const isProgress = (verdict: Verdict): boolean =>
  verdict.kind === 'still fails' &&
  (verdict.effect === 'gets further' || (verdict.mended > 0 && verdict.effect === 'nothing'));
