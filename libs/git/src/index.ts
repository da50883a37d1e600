export { BlobReader } from './blob-reader';
export { type Change, ONLY_JAVA, parseChanges } from './changes';
export { diffLines, type Hunk } from './line-diff';
export { Repository } from './repository';
