import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Config } from '@faultline/config';
import { checkFormatVersion, codeOf, Failure, type FailureKind, kindOf } from '@faultline/errors';
import { JobNotice } from '@faultline/proto';
import type { Progress } from '@faultline/proto/services';
import type { Storage } from '../storage';
import { checkName } from '../store/catalog';
import { getJson, putJson, toJsonBytes } from '../store/store';

const JOB_FORMAT_VERSION = 1;
/** A job that keeps killing its trainer must not go through all of them for ever. */
const MAX_ABANDONED = 5;

export interface JobSpec {
  formatVersion: number;
  id: string;
  name: string;
  dataset: string;
  config: Config;
  createdAt: string;
}

/**
 * A job's life is a numbered series of turns, and its state is the last one's. Whoever creates a turn owns it
 * and alone rewrites it, so two trainers cannot both take a job, and one that was given up for dead does no harm.
 */
export interface Turn {
  id: string;
  number: number;
  state: 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';
  queue: string;
  attempts: number;
  abandoned: number;
  heartbeatAt: number;
  worker?: { host: string; pid: number };
  progress?: Progress;
  model?: string;
  failure?: { kind: FailureKind; message: string };
}

export interface JobRecord {
  spec: JobSpec;
  turn: Turn;
}

export const isOver = ({ state }: Turn): boolean => state !== 'queued' && state !== 'running';

const folderOf = (id: string): string => `jobs/${checkName('job', id)}`;
const turnKey = (id: string, number: number): string =>
  `${folderOf(id)}/turns/${String(number).padStart(6, '0')}.json`;
const cancelKey = ({ spec, turn }: JobRecord): string => `${folderOf(spec.id)}/cancel-${turn.number}`;
const snapshotKey = (id: string): string => `${folderOf(id)}/snapshot.bin`;

function isProcessGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** Jobs as all trainers see them. The store holds the truth; the log only says where to look. */
export class JobBoard {
  constructor(
    private readonly storage: Storage,
    readonly queue: string,
    private readonly leaseMs: number,
  ) {}

  async submit(job: Pick<JobSpec, 'name' | 'dataset' | 'config'>): Promise<JobRecord> {
    const spec = {
      ...job,
      formatVersion: JOB_FORMAT_VERSION,
      id: randomUUID(),
      createdAt: new Date().toISOString(),
    };
    const turn: Turn = {
      id: randomUUID(),
      number: 1,
      state: 'queued',
      queue: this.queue,
      attempts: 0,
      abandoned: 0,
      heartbeatAt: Date.now(),
    };
    await this.save({ spec, turn });
    await putJson(this.storage.store, `${folderOf(spec.id)}/spec.json`, spec);
    await this.offer(spec.id);
    return { spec, turn };
  }

  async get(id: string): Promise<JobRecord> {
    const { store } = this.storage;
    const spec = await getJson<JobSpec>(store, `${folderOf(id)}/spec.json`);
    const lastKey = spec && (await store.list(`${folderOf(id)}/turns`)).at(-1);
    const turn = lastKey && (await getJson<Turn>(store, lastKey));
    if (!spec || !turn) throw new Failure('not-found', `there is no job ${id}`);
    checkFormatVersion(`job ${id}`, spec.formatVersion, JOB_FORMAT_VERSION);
    return { spec, turn };
  }

  /** Undefined for a job that has been removed, of which a notice may remain. */
  find(id: string): Promise<JobRecord | undefined> {
    return this.get(id).catch((error: unknown) =>
      kindOf(error) === 'not-found' ? undefined : Promise.reject(error),
    );
  }

  async list(): Promise<JobRecord[]> {
    const jobs: JobRecord[] = [];
    for (const key of await this.storage.store.list('jobs')) {
      const job = key.endsWith('/spec.json') && (await this.find(key.split('/')[1]));
      if (job) jobs.push(job);
    }
    return jobs.sort((a, b) => a.spec.createdAt.localeCompare(b.spec.createdAt));
  }

  /** Queued, or running in name only. */
  isWaiting({ state, heartbeatAt, worker }: Turn): boolean {
    if (state !== 'running') return state === 'queued';
    // A shared queue spans machines and containers, where a process number proves nothing.
    const isDeadHere =
      this.queue !== SHARED_QUEUE && worker?.host === hostname() && isProcessGone(worker.pid);
    return isDeadHere || Date.now() - heartbeatAt > this.leaseMs;
  }

  /** Takes the job that a log message offers, unless it is over or another trainer has it. */
  async claim(message: Buffer): Promise<JobRecord | undefined> {
    const { formatVersion, jobId } = JobNotice.decode(message);
    checkFormatVersion('a job notice', formatVersion, JOB_FORMAT_VERSION);
    const job = await this.find(jobId);
    if (!job || !this.isWaiting(job.turn) || job.turn.queue !== this.queue) return undefined;
    const abandoned = job.turn.abandoned + Number(job.turn.state === 'running');
    if (await this.storage.store.get(cancelKey(job)))
      return void (await this.advance(job, { state: 'cancelled' }));
    if (abandoned >= MAX_ABANDONED) {
      const failure = { kind: 'internal', message: `${abandoned} trainers died on this job` } as const;
      return void (await this.advance(job, { state: 'failed', failure }));
    }
    const worker = { host: hostname(), pid: process.pid };
    return this.advance(job, { state: 'running', attempts: job.turn.attempts + 1, abandoned, worker });
  }

  /** Rewrites the caller's own turn, which is also its heartbeat. */
  save({ spec, turn }: JobRecord): Promise<void> {
    return putJson(this.storage.store, turnKey(spec.id, turn.number), { ...turn, heartbeatAt: Date.now() });
  }

  /** Why the trainer that holds this turn should stop, if it should. */
  async interruptionOf(job: JobRecord): Promise<'cancelled' | 'replaced' | undefined> {
    if (await this.storage.store.get(turnKey(job.spec.id, job.turn.number + 1))) return 'replaced';
    return (await this.storage.store.get(cancelKey(job))) && 'cancelled';
  }

  async cancel(id: string): Promise<JobRecord> {
    const job = await this.get(id);
    if (job.turn.state === 'cancelled') return job;
    if (isOver(job.turn)) throw new Failure('conflict', `job ${id} has already ${job.turn.state}`);
    if (this.isWaiting(job.turn)) return (await this.advance(job, { state: 'cancelled' })) ?? this.cancel(id);
    await putJson(this.storage.store, cancelKey(job), {});
    return job;
  }

  async resume(id: string): Promise<JobRecord> {
    const job = await this.get(id);
    if (job.turn.state === 'succeeded')
      throw new Failure('conflict', `job ${id} has finished: its model is ${job.turn.model}`);
    if (!isOver(job.turn) && !this.isWaiting(job.turn))
      throw new Failure('conflict', `job ${id} is still running`);
    const queued = await this.advance(job, {
      state: 'queued',
      queue: this.queue,
      abandoned: 0,
      failure: undefined,
    });
    if (!queued) return this.resume(id);
    await this.offer(id);
    return queued;
  }

  /** Offers again what a dead trainer held or a lost notice announced, and forgets jobs that are over. */
  async offerStranded(): Promise<void> {
    for (const key of await this.storage.store.list(`queues/${this.queue}`)) {
      const id = key.split('/')[2];
      const turn = (await this.find(id))?.turn;
      if (!turn || isOver(turn) || turn.queue !== this.queue) await this.storage.store.delete(key);
      else if (Date.now() - turn.heartbeatAt > this.leaseMs) await this.offer(id);
    }
  }

  async offer(jobId: string): Promise<void> {
    const { log, store } = this.storage;
    if (this.queue === SHARED_QUEUE) await putJson(store, `queues/${this.queue}/${jobId}`, {});
    await log.createTopic(this.queue);
    await log.append(
      this.queue,
      Buffer.from(JobNotice.encode({ formatVersion: JOB_FORMAT_VERSION, jobId }).finish()),
    );
  }

  readSnapshot(id: string): Promise<Buffer | undefined> {
    return this.storage.store.get(snapshotKey(id));
  }

  writeSnapshot(id: string, bytes: Buffer): Promise<void> {
    return this.storage.store.put(snapshotKey(id), bytes);
  }

  deleteSnapshot(id: string): Promise<void> {
    return this.storage.store.delete(snapshotKey(id));
  }

  /** Undefined if someone else took the next turn first. */
  private async advance(
    { spec, turn: last }: JobRecord,
    change: Partial<Turn>,
  ): Promise<JobRecord | undefined> {
    const { store } = this.storage;
    const turn = { ...last, ...change, id: randomUUID(), number: last.number + 1, heartbeatAt: Date.now() };
    const key = turnKey(spec.id, turn.number);
    // A retried request is refused by its own first try, which the id shows.
    const isOurs =
      (await store.putIfAbsent(key, toJsonBytes(turn))) || (await getJson<Turn>(store, key))?.id === turn.id;
    return isOurs ? { spec, turn } : undefined;
  }
}

/** The queue of trainers that are started as servers. */
export const SHARED_QUEUE = 'jobs';
