import { z } from 'zod';

const count = z.int().min(0);
const positive = z.int().min(1);
const share = z.number().min(0).lt(1);
const weight = z.number().min(0).max(1000);
const limit = positive.nullable().default(null);

// Checkpoints store every key. A key added later needs a default that means what older releases did.

/** What decides the content of a data set. */
const dataSchema = z.strictObject({
  encoder: z.enum(['sequence', 'lines', 'language']).default('sequence'),
  init: z.string().min(1).nullable().default(null),
  maxTrain: limit,
  maxValid: limit,
  maxTest: limit,
  sampleSeed: count.default(0),
  dropDuplicates: z.boolean().default(false),
  conflicts: z.enum(['keep', 'drop', 'buggy', 'majority']).default('keep'),
  dropOutliers: z.boolean().default(false),
  dropOverlap: z.boolean().default(false),
  maxTokens: z.int().min(8).max(10_000).default(1000),
  vocabularySize: z.int().min(16).max(50_000).default(50_000),
  minTokenCount: positive.default(2),
  minProjects: positive.default(4),
  tokens: z.enum(['whole', 'parts', 'bpe', 'roles']).default('whole'),
  merges: positive.max(20_000).default(2000),
  literals: count.max(10_000).default(0),
  comments: z.boolean().default(false),
  context: z.enum(['function', 'block', 'lines', 'bag', 'none']).default('function'),
  contextLines: positive.max(1000).default(3),
  layout: z.enum(['joined', 'separate', 'lines']).default('joined'),
  zones: z.boolean().default(false),
  cleanPerFile: positive.default(12),
  syntax: z.boolean().default(false),
  naturalness: z.boolean().default(false),
  injectedBugs: count.max(20).default(0),
  fixedLines: z.boolean().default(false),
  missingCode: z.boolean().default(false),
});

export const configSchema = dataSchema.extend({
  architecture: z.string().default('bilstm'),
  embeddingSize: positive.max(1024).default(64),
  width: positive.min(2).max(1024).default(64),
  depth: positive.max(12).default(2),
  dropout: share.default(0),
  wordDropout: share.default(0),
  embeddings: z.enum(['random', 'corpus', 'file']).default('random'),
  ensemble: positive.max(32).default(1),
  seed: count.default(0),
  epochs: positive.max(10_000).default(1),
  batchSize: positive.max(4096).default(16),
  cleanPerStep: positive.default(3),
  cleanShare: z.number().positive().max(1).default(1),
  buggyWeight: z.number().positive().max(1000).default(1),
  curriculum: count.default(0),
  learningRate: z.number().positive().max(10).default(0.001),
  schedule: z.enum(['constant', 'linear', 'cosine']).default('constant'),
  warmup: share.default(0),
  weightDecay: z.number().min(0).max(10).default(0),
  clipNorm: z.number().positive().nullable().default(null),
  pointLoss: weight.default(1),
  pairLoss: weight.default(0),
  listLoss: weight.default(0),
  labelWeight: weight.default(1),
  fixedWeight: weight.default(0),
  injectedWeight: weight.default(0),
  validateEvery: limit,
  patience: positive.default(3),
  snapshotEvery: positive.default(500),
  calibrate: z.boolean().default(false),
});

export type DataConfig = z.infer<typeof dataSchema>;
export type Config = z.infer<typeof configSchema>;

export const DATA_KEYS = dataSchema.keyof().options;

export const SEQUENCE_KEYS = [
  'maxTokens',
  'tokens',
  'merges',
  'literals',
  'comments',
  'context',
  'contextLines',
  'layout',
  'zones',
] as const;

/** What a model's weights depend on. */
export const MODEL_KEYS: (keyof Config)[] = [
  'encoder',
  ...SEQUENCE_KEYS,
  'syntax',
  'naturalness',
  'architecture',
  'embeddingSize',
  'width',
  'depth',
];
