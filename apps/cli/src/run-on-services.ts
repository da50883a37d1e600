import type { Settings } from '@faultline/config';
import { checkPlan, type Evaluated, type PipelinePlan, runPipeline } from '@faultline/pipeline';
import { manifestLookup } from './model-manifests';
import { withServices } from './services';
import { terminalObserver } from './terminal/pipeline-progress';

/** Starts no service for a plan that cannot work. */
export function runOnServices(plan: PipelinePlan, settings: Settings): Promise<Evaluated> {
  checkPlan(plan);
  return withServices(['tokenizer', 'trainer', 'evaluator'], settings, (clients) =>
    runPipeline(plan, { ...clients, manifestOf: manifestLookup(settings) }, settings, terminalObserver),
  );
}
