export { createTokenizer } from './service';
