import type { SuspectLine } from './suspect-lines';

/**
 * Merges the candidates of several lines, placing a line's nth by the line's score over n. So lines get their first try
 * in the order of their scores, one with twice the score gets twice the tries, and none uses up the time alone.
 * A line's candidates are asked for only when its turn comes.
 */
export async function* interleave<Candidate>(
  lines: SuspectLine[],
  candidatesOf: (line: number) => Promise<Candidate[]>,
): AsyncGenerator<Candidate> {
  const queues = lines.map(({ line, score }) => ({ line, score, taken: 0 }));
  const lists = new Map<number, Candidate[]>();
  const priorityOf = ({ score, taken }: (typeof queues)[number]): number => score / (taken + 1);
  while (queues.length > 0) {
    const next = queues.reduce((best, queue) => (priorityOf(queue) > priorityOf(best) ? queue : best));
    const list = lists.get(next.line) ?? (await candidatesOf(next.line));
    lists.set(next.line, list);
    if (next.taken < list.length) yield list[next.taken++];
    else queues.splice(queues.indexOf(next), 1);
  }
}
