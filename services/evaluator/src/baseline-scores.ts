import type { Tasks } from './tasks';

export const BASELINES = ['token_count', 'glance'] as const;
const BATCH_CHARACTERS = 2 ** 18;

/** What the baselines give some lines, in the order in which they are added. A worker is sent many at a time. */
export class BaselineScores {
  private readonly scores = { token_count: [] as number[], glance: [] as number[] };
  private texts: string[] = [];
  private characters = 0;

  constructor(private readonly tasks: Pick<Tasks, 'baselines'>) {}

  async add(text: string): Promise<void> {
    this.texts.push(text);
    if ((this.characters += text.length + 1) >= BATCH_CHARACTERS) await this.all();
  }

  async all(): Promise<BaselineScores['scores']> {
    const { texts } = this;
    if (texts.length === 0) return this.scores;
    [this.texts, this.characters] = [[], 0];
    const found = await this.tasks.baselines(texts);
    for (const name of BASELINES) for (const score of found[name]) this.scores[name].push(score);
    return this.scores;
  }
}
