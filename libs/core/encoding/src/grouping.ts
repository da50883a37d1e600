import type { DataRecord } from '@faultline/proto';
import { hashText } from '@faultline/random';
import type { Corpus } from './encoder';

const RECORDS_FOR_PROJECTS = 2000;

export type GroupOf = (record: DataRecord) => number;

/**
 * A word that only one project uses teaches nothing about the next project. Where there are too few projects
 * to tell, as in one team's own history, files stand in for them.
 */
export async function groupingOf(train: Corpus, minProjects: number): Promise<GroupOf> {
  const projects = new Map<string, number>();
  const projectOf: GroupOf = ({ row, file }) => {
    const project = (row ?? file)?.project ?? '';
    if (!projects.has(project)) projects.set(project, projects.size);
    return projects.get(project) ?? 0;
  };
  let seen = 0;
  for await (const record of train.read()) {
    projectOf(record);
    if (++seen === RECORDS_FOR_PROJECTS) break;
  }
  if (projects.size >= 2 * minProjects) return projectOf;
  return ({ row, file }) =>
    hashText(file ? file.path || file.source : `${row?.contextBefore.slice(0, 80)}`) >>> 1;
}
