import { runServiceMain } from '@faultline/rpc';
import { createTokenizer } from './service';

await runServiceMain(createTokenizer);
