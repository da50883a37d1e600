import { runServiceMain } from '@faultline/platform/grpc';
import { createEvaluator } from './service';

await runServiceMain(createEvaluator);
