export { type CacheOptions, DiskCache } from './disk-cache';
