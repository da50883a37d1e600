import { serveTasks } from '@faultline/concurrency';
import { type Task, TASKS } from './tasks';

serveTasks<Task, unknown>({
  run: (tasks) => Promise.all(tasks.map(({ name, input }) => TASKS[name](input as never))),
});
