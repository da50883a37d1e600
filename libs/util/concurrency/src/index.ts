export { FairSemaphore } from './fair-semaphore';
export { keepingFailures, startThreads, type Threads } from './threads';
export type { Resource } from './pool/messages';
export { serveTasks } from './pool/serve-tasks';
export { type PoolOptions, SMALL_COST, type TaskOptions, WorkerPool } from './pool/worker-pool';
