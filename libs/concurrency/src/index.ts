export { startThreads, type Threads } from './threads';
