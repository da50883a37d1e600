export { temporaryFolder, writeTree } from './folders';
export { createRepository } from './git';
