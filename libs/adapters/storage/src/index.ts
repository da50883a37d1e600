export { type DatasetManifest, DatasetRepository } from './datasets/repository';
export { isOver, JobBoard, type JobRecord, type JobSpec, SHARED_QUEUE, type Turn } from './jobs/job-board';
export { checkModelName, DEFAULT_LANGUAGE_MODEL, ModelRegistry } from './models/registry';
export { Remote } from './remote';
export { checkStorage, connectStorage, type Storage } from './storage';
export { Catalog, checkName } from './store/catalog';
export { getJson, putJson, type Store, toJsonBytes } from './store/store';
export {
  EVALUATION_FORMAT_VERSION,
  EvaluationRepository,
  type StoredEvaluation,
} from './evaluations/repository';
export { removeJob, storedJobIds } from './jobs/remove-job';
