import { setImmediate as pause } from 'node:timers/promises';
import type { Config } from '@faultline/config';
import { decodeInstance, type EncoderShape } from '@faultline/encoding';
import {
  type Arrays,
  type Calibration,
  copyArrays,
  Ensemble,
  fitCalibration,
  Gradients,
  type HistoryPoint,
  joinArrays,
  Parameters,
  selectArrays,
  type TrainingSummary,
} from '@faultline/network';
import { Random } from '@faultline/random';
import { applyAdam, rateAt } from './adam';
import { EpochPlanner, type InstanceSource } from './batches';
import { assembleBatch } from './objective';
import { startingWeights } from './starting-weights';
import type { TrainingState } from './state';
import { backpropagate } from './step';
import { validate, type Validation } from './validate';

export interface TrainingRun {
  config: Config;
  shape: EncoderShape;
  train: InstanceSource;
  valid: InstanceSource;
  /** The weights of the model to fine-tune. */
  initial?: Arrays;
  /** Rows of the embedding table, where the data set brings them. */
  wordVectors?: { id: number; values: number[] }[];
  /** A run can be resumed from the state as it is during this call. */
  afterStep(state: TrainingState, stepsPerEpoch: number, loss: number): Promise<void>;
}

interface TrainedModel {
  weights: Arrays;
  moments: Arrays;
  calibration: Calibration;
  training: Omit<TrainingSummary, 'backend'>;
}

async function validateMembers(run: TrainingRun, members: Arrays[]): Promise<Validation> {
  const ensemble = new Ensemble(run.config, run.shape, members);
  try {
    return await validate(ensemble, run.config, run.valid, pause);
  } finally {
    ensemble.dispose();
  }
}

function looksSinceBest(history: HistoryPoint[], member: number): number {
  const losses = history.filter((point) => point.member === member).map((point) => point.validLoss);
  return losses.length - 1 - losses.indexOf(Math.min(...losses));
}

async function trainMember(run: TrainingRun, state: TrainingState): Promise<void> {
  const { config, shape, train } = run;
  const { position } = state;
  const { member } = position;
  let clock = performance.now();
  const seed = `${config.seed}/${member}`;
  if (position.step === 0) state.weights = startingWeights(run, member, seed);
  const parameters = new Parameters(state.weights, run.initial ? undefined : seed);
  const learner = { config, shape, parameters, gradients: new Gradients() };
  const planner = new EpochPlanner(train, config);
  const { stepsPerEpoch } = planner;
  const steps = stepsPerEpoch * config.epochs;
  let batches: number[][] | undefined;

  while (position.step < steps && looksSinceBest(position.history, member) < config.patience) {
    const [epoch, stepInEpoch] = [Math.floor(position.step / stepsPerEpoch), position.step % stepsPerEpoch];
    if (!batches || stepInEpoch === 0) {
      batches = planner.batchesOf(epoch, new Random(seed, 'epoch', epoch));
    }
    const random = new Random(seed, 'step', position.step);
    const instances = batches[stepInEpoch].map((index) => decodeInstance(train.read(index)));
    const loss = backpropagate(learner, assembleBatch(instances, config, random), random);
    const rate = rateAt(position.step / steps, config);
    applyAdam(state.weights, state.moments, learner.gradients, { ...config, step: ++position.step, rate });
    position.lossSum += loss;
    position.lossCount++;
    position.instancesSeen += instances.length;

    if (position.step % (config.validateEvery ?? stepsPerEpoch) === 0 || position.step === steps) {
      const { loss: validLoss, auc: validAuc } = await validateMembers(run, [state.weights]);
      const trainLoss = position.lossSum / position.lossCount;
      position.history.push({
        member,
        step: position.step,
        epoch: epoch + 1,
        trainLoss,
        validLoss,
        validAuc,
      });
      position.lossSum = position.lossCount = 0;
      if (looksSinceBest(position.history, member) === 0) {
        state.best = new Map([...state.best, ...joinArrays({ [member]: copyArrays(state.weights) })]);
      }
    }
    position.seconds += (performance.now() - clock) / 1000;
    clock = performance.now();
    await run.afterStep(state, stepsPerEpoch, loss);
    await pause();
  }
}

/** Trains each member of the ensemble in turn, from wherever `state` stands, and calibrates the result. */
export async function train(run: TrainingRun, state: TrainingState): Promise<TrainedModel> {
  const { config } = run;
  const { position } = state;
  await trainMember(run, state);
  while (position.member + 1 < config.ensemble) {
    Object.assign(position, { member: position.member + 1, step: 0 });
    Object.assign(state, { weights: new Map(), moments: new Map() });
    await trainMember(run, state);
  }
  const members = Array.from({ length: config.ensemble }, (_, member) => selectArrays(state.best, member));
  const { loss: validLoss, auc: validAuc, lines } = await validateMembers(run, members);
  const { history, seconds, instancesSeen } = position;
  return {
    weights: state.best,
    moments: state.moments,
    calibration: fitCalibration(lines, config.calibrate),
    training: { history, seconds, instancesSeen, validLoss, validAuc },
  };
}
