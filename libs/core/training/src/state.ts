import {
  type Arrays,
  type HistoryPoint,
  joinArrays,
  packArrays,
  selectArrays,
  unpackArrays,
} from '@faultline/network';

/** Where a run stands. Order and noise derive from the seed and these counters, so this is all that resuming needs. */
export interface TrainingState {
  position: {
    member: number;
    /** Steps that the current member has taken. */
    step: number;
    lossSum: number;
    lossCount: number;
    seconds: number;
    instancesSeen: number;
    history: HistoryPoint[];
  };
  weights: Arrays;
  moments: Arrays;
  /** For each member so far, under its number, the weights with the lowest validation loss. */
  best: Arrays;
}

export function initialState(): TrainingState {
  const position = {
    member: 0,
    step: 0,
    lossSum: 0,
    lossCount: 0,
    seconds: 0,
    instancesSeen: 0,
    history: [],
  };
  return { position, weights: new Map(), moments: new Map(), best: new Map() };
}

export function packState({ position, ...arrays }: TrainingState): Buffer {
  return packArrays(joinArrays(arrays), { note: position });
}

export function unpackState(bytes: Buffer): TrainingState {
  const { arrays, note } = unpackArrays(bytes, 'the training snapshot');
  const [weights, moments, best] = ['weights', 'moments', 'best'].map((set) => selectArrays(arrays, set));
  return { position: note as TrainingState['position'], weights, moments, best };
}
