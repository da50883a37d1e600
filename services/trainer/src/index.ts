export { createTrainer } from './service';
