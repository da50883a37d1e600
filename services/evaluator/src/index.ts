export { createEvaluator } from './service';
