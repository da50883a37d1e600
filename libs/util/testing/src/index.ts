export { temporaryFolder, writeTree } from './folders';
export { createRepository } from './git';
export { needGradle, needJdkOf, needMaven, QUICK_GRADLE, QUICK_JVM } from './java-tools';
export { needJdk } from './jdk';
export { isRunning } from './processes';
export { markedCode } from './marked-code';
