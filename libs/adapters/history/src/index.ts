export { isFix, isRevert, saysFix } from './fix-rule';
export { type FileHistory, type History, isUncommitted } from './history';
export { IGNORE_REVS_FILE } from './ignored-commits';
export { digestOfLines } from './line-keys';
export { type FixedName, namesIn } from './names';
export { openHistory } from './open-history';
export type { PastCommit } from './past';
