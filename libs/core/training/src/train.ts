import { setImmediate as pause } from 'node:timers/promises';
import { decodeInstance } from '@faultline/encoding';
import {
  architectureOf,
  type Arrays,
  type Calibration,
  Ensemble,
  fitCalibration,
  type HistoryPoint,
  joinArrays,
  Network,
  Parameters,
  type Scalar,
  selectArrays,
  type TrainingSummary,
  Weights,
} from '@faultline/network';
import { Random } from '@faultline/random';
import { Adam } from './adam';
import { EpochPlanner } from './batches';
import { lossOf } from './loss';
import { assembleBatch } from './objective';
import type { TrainingRun } from './run';
import { rateAt } from './schedule';
import { startingWeights } from './starting-weights';
import type { TrainingState } from './state';
import { type Learner, trainStep } from './step';
import { validate, validateUnlabelled, type Validation } from './validate';

interface TrainedModel {
  weights: Arrays;
  moments: Arrays;
  calibration: Calibration;
  training: Omit<TrainingSummary, 'backend'>;
}

async function validateMembers(run: TrainingRun, members: Arrays[]): Promise<Validation> {
  if (architectureOf(run.config).loss) return validateUnlabelled(run, members[0], pause);
  const ensemble = new Ensemble(run.config, run.shape, members, run.shortcut);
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

async function takeSteps(
  run: TrainingRun,
  state: TrainingState,
  learner: Learner,
  seed: string,
): Promise<void> {
  const { config, shape, train } = run;
  const { position } = state;
  const { member } = position;
  const architecture = architectureOf(config);
  const readState = (): TrainingState => ({
    ...state,
    weights: learner.weights.read(),
    moments: learner.optimizer.read(),
  });
  let clock = performance.now();
  const planner = new EpochPlanner(train, config);
  const { stepsPerEpoch } = planner;
  const steps = stepsPerEpoch * config.epochs;
  let batches: number[][] | undefined;

  while (position.step < steps && looksSinceBest(position.history, member) < config.patience) {
    const [epoch, stepInEpoch] = [Math.floor(position.step / stepsPerEpoch), position.step % stepsPerEpoch];
    if (!batches || stepInEpoch === 0) {
      batches = planner.batchesOf(epoch, new Random(seed, 'epoch', epoch));
    }
    const instances = batches[stepInEpoch].map((index) => decodeInstance(train.read(index)));
    const batch = assembleBatch(instances, config, new Random(seed, 'step', position.step));
    const rate = rateAt(position.step / steps, config);
    const step = ++position.step;
    const forward = (): Scalar => {
      const network = new Network(config, shape, learner.weights, new Random(seed, 'noise', step));
      if (architecture.loss) return architecture.loss(network, batch.segments);
      const logits = architecture.forward(network, batch.segments);
      return lossOf(batch, logits, config);
    };
    const loss = batch.segments.length > 0 ? trainStep(learner, forward, { step, rate }) : 0;
    position.lossSum += loss;
    position.lossCount++;
    position.instancesSeen += instances.length;

    if (position.step % (config.validateEvery ?? stepsPerEpoch) === 0 || position.step === steps) {
      const weights = learner.weights.read();
      const { loss: validLoss, auc: validAuc } = await validateMembers(run, [weights]);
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
        state.best = new Map([...state.best, ...joinArrays({ [member]: weights })]);
      }
    }
    position.seconds += (performance.now() - clock) / 1000;
    clock = performance.now();
    await run.afterStep({ position, stepsPerEpoch, loss, readState });
    await pause();
  }
}

/** The member's weights and moments are on the device for as long as this runs, and in `state` before and after. */
async function trainMember(run: TrainingRun, state: TrainingState): Promise<void> {
  const { position } = state;
  const seed = `${run.config.seed}/${position.member}`;
  const start = performance.now();
  if (position.step === 0) state.weights = startingWeights(run, position.member, seed);
  position.seconds += (performance.now() - start) / 1000;
  const weights = new Weights(new Parameters(state.weights, run.initial ? undefined : seed));
  const optimizer = new Adam(run.config, state.moments);
  try {
    await takeSteps(run, state, { weights, optimizer }, seed);
    Object.assign(state, { weights: weights.read(), moments: optimizer.read() });
  } finally {
    weights.dispose();
    optimizer.dispose();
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
    calibration: lines ? fitCalibration(lines, config.calibrate) : { intercept: 0, quantiles: [0] },
    training: { history, seconds, instancesSeen, validLoss, validAuc },
  };
}
