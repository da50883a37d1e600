import { runServiceMain } from '@faultline/platform/grpc';
import { createTokenizer } from './service';

await runServiceMain(createTokenizer);
