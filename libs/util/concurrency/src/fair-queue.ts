/**
 * First in, first out for each caller. Callers take turns, so that one with many tasks does not hold up the rest.
 * Given `loadOf`, the callers with the least load go before all others.
 */
export class FairQueue<Task extends { caller: string }> {
  private readonly byCaller = new Map<string, Set<Task>>();

  constructor(private readonly loadOf: (caller: string) => number = () => 0) {}

  add(task: Task): void {
    this.byCaller.set(task.caller, (this.byCaller.get(task.caller) ?? new Set<Task>()).add(task));
  }

  peek(): Task | undefined {
    let next: Task | undefined;
    for (const [first] of this.byCaller.values()) {
      if (!next || this.loadOf(first.caller) < this.loadOf(next.caller)) next = first;
      if (this.loadOf(next.caller) === 0) break;
    }
    return next;
  }

  /** Sends the task's caller to the back of the line. Returns whether the task was waiting. */
  remove(task: Task): boolean {
    const tasks = this.byCaller.get(task.caller);
    if (!tasks?.delete(task)) return false;
    this.byCaller.delete(task.caller);
    if (tasks.size > 0) this.byCaller.set(task.caller, tasks);
    return true;
  }
}
