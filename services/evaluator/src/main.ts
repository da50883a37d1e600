import { runServiceMain } from '@faultline/rpc';
import { createEvaluator } from './service';

await runServiceMain(createEvaluator);
