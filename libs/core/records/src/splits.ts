import { Split } from '@faultline/proto';

export const SPLIT_NAMES = ['train', 'valid', 'test'] as const;
export type SplitName = (typeof SPLIT_NAMES)[number];

export const SPLIT_BY_NAME: Record<SplitName, Split> = {
  train: Split.SPLIT_TRAIN,
  valid: Split.SPLIT_VALID,
  test: Split.SPLIT_TEST,
};

/** Undefined for a split that a message left unspecified. */
export const nameOfSplit = (split: Split): SplitName | undefined =>
  SPLIT_NAMES.find((name) => SPLIT_BY_NAME[name] === split);

export interface SplitCounts {
  received: number;
  records: number;
  labelledLines: number;
  buggyLines: number;
  removed: Record<string, number>;
}
