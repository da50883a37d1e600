import { runServiceMain } from '@faultline/rpc';
import { createInference } from './service';

await runServiceMain(createInference);
