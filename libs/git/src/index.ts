export { BlobReader } from './blob-reader';
export { type Change, parseChanges } from './changes';
export { diffLines, type Hunk } from './line-diff';
export { Repository } from './repository';
