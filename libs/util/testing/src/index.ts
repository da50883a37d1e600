export { temporaryFolder, writeTree } from './folders';
export { createRepository } from './git';
export { needJdk } from './jdk';
export { isRunning } from './processes';
export { markedCode } from './marked-code';
