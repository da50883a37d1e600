import type { Config } from '@faultline/config';
import type { Progress } from '@faultline/proto/services';
import type { StepReport } from '@faultline/training';

export function progressOf({ position, stepsPerEpoch, loss }: StepReport, config: Config): Progress {
  const stepsPerMember = stepsPerEpoch * config.epochs;
  const step = position.member * stepsPerMember + position.step;
  const totalSteps = stepsPerMember * config.ensemble;
  const rowsPerSecond = position.instancesSeen / position.seconds;
  const lastLook = position.history.at(-1);
  return {
    step,
    totalSteps,
    epoch: Math.ceil(position.step / stepsPerEpoch),
    member: position.member + 1,
    loss: position.lossCount > 0 ? position.lossSum / position.lossCount : (lastLook?.trainLoss ?? loss),
    rowsPerSecond,
    secondsLeft: ((totalSteps - step) * config.batchSize) / rowsPerSecond,
    validLoss: lastLook?.validLoss,
    validAuc: lastLook?.validAuc,
  };
}
