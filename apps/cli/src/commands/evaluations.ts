import { kindOf } from '@faultline/errors';
import { type EvaluationMetrics, tableText } from '@faultline/reports';
import { EvaluationRepository } from '@faultline/storage';
import type { CommonOptions } from '../program/options';
import { removeEach, type RemoveOptions } from '../removal';
import { storageOf } from '../settings';
import { printResult } from '../terminal/output';

async function repositoryOf(options: CommonOptions): Promise<EvaluationRepository<EvaluationMetrics>> {
  const { store } = await storageOf(options);
  await store.check();
  return new EvaluationRepository(store);
}

export async function list(options: CommonOptions): Promise<void> {
  const repository = await repositoryOf(options);
  const evaluations: Record<'id' | 'model' | 'dataset' | 'split' | 'created_at', string>[] = [];
  for (const id of await repository.ids()) {
    const stored = await repository
      .get(id)
      .catch((error: unknown) => (kindOf(error) === 'unavailable' ? Promise.reject(error) : undefined));
    const { model = '(unreadable)', dataset = '', split = '' } = stored?.metrics ?? {};
    evaluations.push({ id, model, dataset, split, created_at: stored?.createdAt ?? '' });
  }
  evaluations.sort((a, b) => a.created_at.localeCompare(b.created_at));
  const rows = evaluations.map((evaluation) => Object.values(evaluation));
  await printResult(options.format, { evaluations }, () =>
    tableText({ head: ['Evaluation', 'Model', 'Data set', 'Split', 'Created'], rows }),
  );
}

export async function remove(ids: string[], options: RemoveOptions): Promise<void> {
  const repository = await repositoryOf(options);
  await removeEach(ids, options, {
    all: () => repository.ids(),
    remove: (id) => repository.remove(id).then(() => [id]),
  });
}
