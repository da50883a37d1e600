export { startThreads } from './threads';
