export { createInference } from './service';
