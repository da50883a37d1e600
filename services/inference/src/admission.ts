import { EventEmitter, once } from 'node:events';
import { queueIsFull } from '@faultline/rpc';

/** Counts the records that are waiting or being scored, and keeps them within a limit. */
export class Admission {
  load = 0;
  private readonly byCaller = new Map<string, number>();
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(private readonly limit: number) {}

  /** Returns what gives the room back. A caller that holds none always gets room for one record. */
  take(caller: string, records: number): () => void {
    if (!this.hasRoom(caller, records)) throw queueIsFull(`${this.load} of ${this.limit} records`);
    this.change(caller, records);
    let isHeld = true;
    return () => {
      if (isHeld) this.change(caller, -records);
      isHeld = false;
      this.events.emit('room');
    };
  }

  /** For a stream, which is then not read from until there is room for its next record. */
  async wait(caller: string, signal: AbortSignal): Promise<() => void> {
    while (!this.hasRoom(caller, 1)) await once(this.events, 'room', { signal });
    return this.take(caller, 1);
  }

  private hasRoom(caller: string, records: number): boolean {
    return this.load + records <= this.limit || (records <= 1 && !this.byCaller.has(caller));
  }

  private change(caller: string, records: number): void {
    const held = (this.byCaller.get(caller) ?? 0) + records;
    this.load += records;
    if (held > 0) this.byCaller.set(caller, held);
    else this.byCaller.delete(caller);
  }
}
