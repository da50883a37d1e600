// What the ranker sees of a candidate. Trained rankers depend on every number here, and on their order.
import { depthChangeOf, isName } from '@faultline/java';
import { hashText, mixHash } from '@faultline/random';
import type { Gathered } from '../candidates/gather';
import { type Candidate, EVIDENCE } from '../candidates/pool';
import { extendRun, LONGEST_RUN } from '../site/file-index';
import { remembered, shapeOf } from '../site/shapes';
import { FeatureWriter, type Features, scaled } from './feature-writer';
import { NameFeatures } from './name-features';

const MAX_WORDS = 4;

export class FeatureReader {
  private readonly names: NameFeatures;
  private readonly lines: Map<string, number>;
  /** A token by itself if many projects use it, and otherwise by its shape. */
  private readonly wordOf: (text: string) => number;
  private readonly hashOf = remembered(hashText);
  /** Many candidates remove the same tokens. */
  private readonly removals = new Map<number, number[]>();
  private readonly surprises: number[];
  /** Without the rare candidates, which must not change the scores of the others. */
  private readonly rivals: number;

  constructor(
    private readonly gathered: Gathered,
    common: ReadonlySet<string>,
  ) {
    const { site, reading } = gathered;
    this.rivals = [...gathered.candidates.values()].filter(({ isRare }) => !isRare).length;
    this.names = new NameFeatures(gathered);
    this.wordOf = remembered((text) => hashText(common.has(text) ? text : shapeOf(text)));
    this.surprises = site.line.map((text, at) => -reading.logChanceOfStart(at, text) / 8);
    this.lines = new Map(
      site.file.lines.map(({ from, tokens }) => [tokens.join(' '), site.file.distanceTo(from)]),
    );
  }

  /** The language model's closer look costs a hundred times as much as the rest. */
  read(candidate: Candidate, looksCloser = false): Features {
    const writer = new FeatureWriter();
    const { site, reading } = this.gathered;
    const { from, to, inserted, evidence, kinds } = candidate;
    const removed = site.line.slice(from, to);
    const [lost, gained] = [
      removed.filter((text) => !inserted.includes(text)),
      inserted.filter((text) => !removed.includes(text)),
    ];
    const twinAt = this.lines.get(site.edited(candidate).join(' '));
    const span = from * 1024 + to;
    const ofRemoved = this.removals.get(span) ?? this.runsAround(from, to, removed);
    this.removals.set(span, ofRemoved);
    writer.measures(
      1,
      ...[removed, inserted, lost, gained, site.line, kinds].map(({ length }) => scaled(length)),
      Number(removed.length === 0),
      Number(inserted.length === 0),
      Number(removed.length === 1 && inserted.length === 1),
      from / site.line.length,
      (site.line.length - to) / site.line.length,
      scaled(this.rivals) / 2,
      ...EVIDENCE.map((name) =>
        name.endsWith('Count') ? scaled(evidence[name] ?? 0) : (evidence[name] ?? 0),
      ),
      twinAt === undefined ? 0 : 1 / scaled(twinAt + 8),
      Number(this.lines.has(site.line.join(' '))),
      this.surprises[from] ?? 0,
      Math.max(0, ...this.surprises.slice(from, to + 1)),
      -reading.logChanceOfStart(from, inserted[0] ?? (site.textAt(to) || ';')) / 8,
      ...ofRemoved,
      ...this.runsAround(from, to, inserted),
      ...this.arities(candidate),
      ...this.names.measure(candidate, lost.filter(isName), gained.filter(isName)),
    );
    this.writeFacts(writer, candidate, lost, gained);
    if (looksCloser) writer.measures(...this.lookCloser(candidate));
    return writer.finish();
  }

  private lookCloser(candidate: Candidate): number[] {
    const { site, reading } = this.gathered;
    const unchanged = { ...candidate, inserted: site.line.slice(candidate.from, candidate.to) };
    return (['forwards', 'backwards'] as const).flatMap((direction) => {
      const [[own, beyond], [oldOwn, oldBeyond]] = [candidate, unchanged].map((edit) =>
        reading.logChancesOf(edit, direction),
      );
      return [
        own / 20,
        beyond / 10,
        oldOwn / 20,
        Math.tanh((beyond - oldBeyond) / 6),
        Math.tanh((own + beyond - oldOwn - oldBeyond) / 12),
      ];
    });
  }

  /** How familiar the runs are that some tokens make in a gap: for each length, in the file and in the function. */
  private runsAround(from: number, to: number, tokens: string[]): number[] {
    const { site } = this.gathered;
    const { runs, runsInFunction, hashOf } = site.file;
    const margin = LONGEST_RUN - 1;
    const hashes: number[] = [];
    for (let at = from - margin; at < from; at++) hashes.push(hashOf(site.textAt(at)));
    for (const text of tokens) hashes.push(hashOf(text));
    for (let at = to; at < to + margin; at++) hashes.push(hashOf(site.textAt(at)));
    const sums = new Array<number>(3 * LONGEST_RUN).fill(0);
    for (let start = 0; start < margin + tokens.length; start++) {
      for (let length = 1, run = 0; length <= LONGEST_RUN; length++) {
        run = extendRun(run, hashes[start + length - 1]);
        if (start + length <= margin) continue;
        const [count, share] = [runs.get(run) ?? 0, 1 / (tokens.length + length - 1)];
        sums[3 * length - 3] += count === 0 ? share : 0;
        sums[3 * length - 2] += share * scaled(count);
        sums[3 * length - 1] += runsInFunction.has(run) ? share : 0;
      }
    }
    return sums;
  }

  /** Whether the call at the edit had, and then has, as many arguments as the file gives that method elsewhere. */
  private arities({ from, to, inserted }: Candidate): number[] {
    const { calls, line, file } = this.gathered.site;
    const call = calls.findLast(
      ({ open, close = -1 }) => (open < from && to <= close) || (open === to && from === to - 1),
    );
    if (!call?.close) return [0, 0, 0, 0];
    const commasIn = (tokens: string[]): number => {
      let [depth, commas] = [0, 0];
      for (const text of tokens) commas += Number((depth += depthChangeOf(text)) === 0 && text === ',');
      return commas;
    };
    const inside = line.slice(call.open + 1, call.close);
    const isRenamed = call.open === to;
    const edited = isRenamed ? inside : inside.toSpliced(from - call.open - 1, to - from, ...inserted);
    const fit = (name: string, count: number): number[] => {
      const known = file.aritiesOf(name);
      return [Number(known.has(count)), Number(known.size > 0 && !known.has(count))];
    };
    const name = line[call.open - 1];
    return [
      ...fit(name, call.arguments.length),
      ...fit(isRenamed ? (inserted.at(-1) ?? '') : name, edited.length && commasIn(edited) + 1),
    ];
  }

  private writeFacts(writer: FeatureWriter, candidate: Candidate, lost: string[], gained: string[]): void {
    const { site } = this.gathered;
    const { hashOf, wordOf } = this;
    const { from, to, inserted, kinds } = candidate;
    const shapeAt = (at: number): number => hashOf(shapeOf(site.textAt(at), site.textAt(at + 1)));
    const [left, right] = [shapeAt(from - 1), shapeAt(to)];
    const newShapes = inserted.map((text, at) => hashOf(shapeOf(text, inserted[at + 1] ?? site.textAt(to))));
    const oldShape = site.shapes.slice(from, to).map(hashOf).reduce(mixHash, 0);
    const newShape = newShapes.reduce(mixHash, 0);
    const kind = hashOf(kinds[0]);
    const call = site.calls.findLast(({ open, close = Infinity }) => open < from && to <= close);
    const types = [site.line.slice(from, to), inserted].map((tokens) => this.names.typeClassOf(tokens));

    for (const each of kinds) writer.fact(1, hashOf(each));
    writer.fact(2, oldShape, newShape);
    writer.fact(3, left, oldShape, right);
    writer.fact(4, left, newShape, right);
    writer.fact(5, left, newShapes[0] ?? right);
    writer.fact(6, newShapes.at(-1) ?? left, right);
    writer.fact(7, kind, left, right);
    writer.fact(8, kind, shapeAt(Number(site.line[0] === '}')));
    writer.fact(9, kind, call ? wordOf(site.line[call.open - 1]) : 0);
    writer.fact(10, kind, hashOf(types[0]), hashOf(types[1]));
    for (const text of lost.slice(0, MAX_WORDS)) writer.fact(11, wordOf(text));
    for (const text of gained.slice(0, MAX_WORDS)) writer.fact(12, wordOf(text));
    writer.fact(13, wordOf(lost[0] ?? ''), wordOf(gained[0] ?? ''));
  }
}
