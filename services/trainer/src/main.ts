import { runServiceMain } from '@faultline/rpc';
import { createTrainer } from './service';

await runServiceMain(createTrainer);
