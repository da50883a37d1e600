export { Catalog, checkName, type CatalogEntry } from './catalog';
export { type DatasetManifest, DatasetRepository, SPLIT_NAMES, type SplitName } from './datasets/repository';
export type { SplitCounts, StreamName } from './datasets/repository';
export { checkStorage, connectStorage, type Storage } from './storage';
export type { Log } from './log/log';
export { readSettings, type Settings } from './settings';
export { sha256 } from './checksum';
export { Spool, type SpoolHandle } from './spool';
export { getJson, putJson, type Store, toJsonBytes } from './store/store';
