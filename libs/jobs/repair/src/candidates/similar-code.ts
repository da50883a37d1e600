// What the file does elsewhere, in a line like this one or next to one of its names.
import { depthChangeOf, isName } from '@faultline/java';
import { diffArrays } from 'diff';
import { bestOf, likenessOf, shapeOf } from '../site/shapes';
import type { Site } from '../site/site';
import type { Propose } from './pool';

const LINES_TRIED = 10;
const PLACES_TRIED = 10;
const MAX_GRAFTED = 12;
const MAX_REPLACED = 12;
const MAX_LINE_TOKENS = 80;

/** How far the line from `at` and the file from `place` agree, in steps of 1 or -1. */
function agreement(site: Site, at: number, place: number, step: number): number {
  let length = 0;
  while (
    site.line[at + length * step] !== undefined &&
    site.line[at + length * step] === site.file.texts[place + length * step]
  )
    length++;
  return length;
}

/** From where the two part ways, takes the file's tokens until they meet again. */
function graft(site: Site, at: number, place: number, step: number, matched: number, propose: Propose): void {
  const { line, file } = site;
  const taken: string[] = [];
  for (let depth = 0; taken.length <= MAX_GRAFTED && depth >= -1;) {
    const next = file.texts[place + taken.length * step];
    if (next === undefined) return;
    for (let replaced = 0; replaced <= MAX_REPLACED; replaced++) {
      const rejoined = at + replaced * step;
      if (rejoined < -1 || rejoined > line.length) break;
      if (site.textAt(rejoined) !== next) continue;
      const beyond = Math.max(1, agreement(site, rejoined, place + taken.length * step, step));
      const [before, after] = step > 0 ? [matched, beyond] : [beyond, matched];
      const span = step > 0 ? { from: at, to: rejoined } : { from: rejoined + 1, to: at + 1 };
      propose(span, step > 0 ? taken : taken.toReversed(), 'graft', {
        matchedBefore: Math.log1p(before) / 2,
        matchedAfter: Math.log1p(after) / 2,
        graftNearness: 1 - Math.log(file.distanceTo(place) + 10) / 10,
        graftCount: 1,
      });
    }
    if (/^[;{}]$/.test(next) || next.includes('\n')) return;
    depth += step * depthChangeOf(next);
    taken.push(next);
  }
}

function proposeGrafts(site: Site, propose: Propose): void {
  const seen = new Set<string>();
  site.line.forEach((text, at) => {
    if (shapeOf(text) === text) return;
    for (const place of site.file.nearestPlacesOf(text, PLACES_TRIED)) {
      const [left, right] = [-1, 1].map((step) => agreement(site, at, place, step));
      const key = `${at - left} ${place - left}`;
      if (seen.has(key)) continue;
      seen.add(key);
      graft(site, at + right, place + right, 1, left + right - 1, propose);
      graft(site, at - left, place - left, -1, left + right - 1, propose);
    }
  });
}

function proposeFromLine(site: Site, other: string[], lineLikeness: number, propose: Propose): void {
  const whole = { from: 0, to: site.line.length };
  const changes = diffArrays(site.line, other);
  const renamed = new Map<string, string>();
  const hunks: { from: number; to: number; inserted: string[] }[] = [];
  let at = 0;
  for (const { value, added, removed } of changes) {
    if ((added || removed) && hunks.at(-1)?.to !== at) hunks.push({ from: at, to: at, inserted: [] });
    if (added) hunks[hunks.length - 1].inserted.push(...value);
    else at += value.length;
    if (removed) hunks[hunks.length - 1].to = at;
  }
  for (const { from, to, inserted } of hunks) {
    const isRenaming =
      to === from + 1 && inserted.length === 1 && shapeOf(inserted[0]) === shapeOf(site.line[from]);
    if (isRenaming) renamed.set(inserted[0], site.line[from]);
  }
  const inOwnNames = (tokens: string[]): string[] => tokens.map((text) => renamed.get(text) ?? text);
  propose(whole, other, 'line', { lineLikeness });
  propose(whole, inOwnNames(other), 'renamed line', { lineLikeness });
  for (const hunk of hunks) {
    propose(hunk, hunk.inserted, 'hunk', { lineLikeness });
    propose(hunk, inOwnNames(hunk.inserted), 'renamed hunk', { lineLikeness });
  }
}

/** Pairs of neighbours, since brackets and dots alone make all lines alike. */
const traitsOf = (tokens: string[]): Set<string> =>
  new Set(tokens.flatMap((text, at) => [`${tokens[at - 1]} ${text}`, ...(isName(text) ? [text] : [])]));

export function proposeSimilarCode(site: Site, propose: Propose): void {
  proposeGrafts(site, propose);
  const own = traitsOf(site.line);
  const names = new Set(site.line.filter(isName));
  const lines = site.file.lines
    .filter(({ tokens }) => tokens.length <= MAX_LINE_TOKENS && tokens.some((text) => names.has(text)))
    .map(({ tokens }): [string, string[]] => [tokens.join(' '), tokens])
    .filter(([key]) => !key.includes('\n'));
  const likenessTo = (tokens: string[]): number => likenessOf(own, traitsOf(tokens));
  for (const other of bestOf(new Map(lines).values(), LINES_TRIED, likenessTo))
    proposeFromLine(site, other, likenessTo(other), propose);
}
