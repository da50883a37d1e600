export { BlobReader } from './blob-reader';
export { type Change, ONLY_JAVA, parseChanges } from './changes';
export { type Commit, mainLineOf, readCommits } from './commits';
export { diffLines, type Hunk } from './line-diff';
export { type FilePatch, type PatchHunk, readPatches } from './patches';
export { Repository } from './repository';
export { filesOfCommit } from './tree';
export { indexEntries, type IndexEntry } from './index-entries';
export { WITHOUT_LOCATION, workTreeOf } from './location';
