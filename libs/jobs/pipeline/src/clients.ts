import type { Connection } from '@faultline/rpc';

/** The caller opens and closes these, and knows whether each service is remote or in this process. */
export type Clients = Record<'tokenizer' | 'trainer' | 'evaluator', Connection>;
