export { checkFolder, createFile, replaceFile, unlessMissing } from './atomic-file';
export { sha256 } from './checksum';
export { Spool, type SpoolHandle } from './spool';
export { destinationOf, fileIdentityOf, isWithin } from './file-identity';
