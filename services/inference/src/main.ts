import { runServiceMain } from '@faultline/platform/grpc';
import { createInference } from './service';

await runServiceMain(createInference);
