export * from './generated/faultline/v1/evaluator';
export * from './generated/faultline/v1/inference';
export * from './generated/faultline/v1/tokenizer';
export * from './generated/faultline/v1/trainer';
