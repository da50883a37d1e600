export { hashText, mixHash } from './hashes';
export { Random } from './random';
