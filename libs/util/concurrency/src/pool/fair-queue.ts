/** First in, first out for each caller. Callers take turns, so that one with many tasks does not hold up the rest. */
export class FairQueue<Task extends { caller: string }> {
  private readonly byCaller = new Map<string, Set<Task>>();

  add(task: Task): void {
    this.byCaller.set(task.caller, (this.byCaller.get(task.caller) ?? new Set<Task>()).add(task));
  }

  peek(): Task | undefined {
    const [[first] = []] = this.byCaller.values();
    return first;
  }

  /** Sends the task's caller to the back of the line. */
  remove(task: Task): void {
    const tasks = this.byCaller.get(task.caller);
    if (!tasks?.delete(task)) return;
    this.byCaller.delete(task.caller);
    if (tasks.size > 0) this.byCaller.set(task.caller, tasks);
  }
}
