export * from './public';
// For the commands alone.
export { predict } from './predict';
export { scanForReport } from './scan';
