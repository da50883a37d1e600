import { runServiceMain } from '@faultline/platform/grpc';
import { createTrainer } from './service';

await runServiceMain(createTrainer);
