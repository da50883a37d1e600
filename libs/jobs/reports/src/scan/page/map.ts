import { posix } from 'node:path';
import { hierarchy, type HierarchyRectangularNode, treemap } from 'd3-hierarchy';
import { type Html, markup } from '../../html';
import { count, printable } from '../../text';
import type { FileTotal, ScanReport } from '../scan-report';
import { heatOf } from './heat';
import type { Links } from './links';

interface Tile {
  path: string;
  file?: FileTotal;
  children?: Tile[];
}

/** The map is laid out at this size, and stretches with the page. */
const [WIDTH, HEIGHT] = [1120, 630];
const LABEL_HEIGHT = 15;
const MIN_LABELLED = { width: 44, height: 40 };

export const MAP_STYLE = `
.map { position: relative; aspect-ratio: ${WIDTH} / ${HEIGHT}; font-size: 11px; line-height: 14px }
.map a { position: absolute; box-sizing: border-box; overflow: hidden; color: #1f2328; text-decoration: none; container-type: size }
.map a:hover, .map a:focus { outline: 2px solid #0b63ce; outline-offset: -2px }
.map span { display: none; padding: 0 3px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
@container (min-width: 42px) and (min-height: 13px) { .map span { display: block } }
.map .package { background: #57606a; color: #fff } .map .heat0 { background: #f3f5f7 }
.map .file { box-shadow: inset -1px -1px #0002 }
.package-list summary { font-weight: 400; margin: .2rem 0 } .package-list table { margin: 0 0 1rem 1rem }
.package-list :target { outline: 2px solid #0b63ce; scroll-margin-top: 30vh }
@media (max-width: 40rem) { .map { aspect-ratio: auto; height: ${HEIGHT}px } }`;

const meanOf = ({ priority, lines }: Pick<FileTotal, 'priority' | 'lines'>): number => priority / lines;
const sumOf = (files: FileTotal[], key: 'priority' | 'lines'): number =>
  files.reduce((sum, file) => sum + file[key], 0);

function byFolder(files: FileTotal[]): [string, FileTotal[]][] {
  const folders = new Map<string, FileTotal[]>();
  for (const file of files.toSorted((a, b) => b.priority - a.priority)) {
    const folder = posix.dirname(file.path);
    if (!folders.get(folder)?.push(file)) folders.set(folder, [file]);
  }
  return [...folders].sort(([, a], [, b]) => sumOf(b, 'priority') - sumOf(a, 'priority'));
}

/** Files take their shade from their mean priority, so that a large one is not dark for its size alone. */
function heatByPath({ files, summary }: ScanReport): Map<string, string> {
  let linesBefore = 0;
  const hottestFirst = files.toSorted((a, b) => meanOf(b) - meanOf(a));
  return new Map(
    hottestFirst.map(({ path, lines }) => [path, heatOf((linesBefore += lines) - lines + 1, summary.lines)]),
  );
}

const hasLabel = ({ depth, x0, x1, y0, y1 }: HierarchyRectangularNode<Tile>): boolean =>
  depth === 1 && x1 - x0 >= MIN_LABELLED.width && y1 - y0 >= MIN_LABELLED.height;

function placeOf({ x0, x1, y0, y1 }: HierarchyRectangularNode<Tile>): string {
  const percent = (length: number, whole: number): string => `${((100 * length) / whole).toFixed(2)}%`;
  return `left:${percent(x0, WIDTH)};top:${percent(y0, HEIGHT)};width:${percent(x1 - x0, WIDTH)};height:${percent(y1 - y0, HEIGHT)}`;
}

export function mapOf(report: ScanReport, links: Links): Html {
  const children = byFolder(report.files).map(([path, files]) => ({
    path,
    children: files.map((file) => ({ path: file.path, file })),
  }));
  const tree = hierarchy<Tile>({ path: '', children })
    .sum(({ file }) => file?.lines ?? 0)
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const root = treemap<Tile>()
    .size([WIDTH, HEIGHT])
    .paddingInner(({ depth }) => (depth === 0 ? 2 : 0))
    .paddingOuter(({ depth }) => (depth === 0 ? 0 : 1))
    .paddingTop((node) => (hasLabel(node) ? LABEL_HEIGHT : node.depth))(tree);
  const heat = heatByPath(report);
  const tiles = root.descendants().map((node) => {
    const { path, file } = node.data;
    const title = `${printable(path)}: ${count(node.value ?? 0, 'line')}`;
    const label = markup`<span>${printable(posix.basename(path, '.java'))}</span>`;
    if (file)
      return markup`<a class="file ${heat.get(path)}" href="${links.to(path, file.best.line)}" style="${placeOf(node)}" title="${title}, best rank ${report.rankOf(file.best.priority)}">${label}</a>\n`;
    return (
      node.depth === 1 &&
      markup`<a class="package" href="#${links.folderId(path)}" style="${placeOf(node)}" title="${title}">${hasLabel(node) && label}</a>\n`
    );
  });
  return markup`<div class="map" id="map">${tiles}</div>`;
}

export function packagesOf(report: ScanReport, links: Links): Html {
  const heat = heatByPath(report);
  const rowOf = ({ path, lines, best }: FileTotal): Html => {
    const place = `line ${best.line}, in ${printable(best.function)}`;
    return markup`<tr id="${links.fileId(path)}"><td class="${heat.get(path)}">${printable(posix.basename(path))}</td><td>${lines}</td>
<td>${links.hasSource(path) ? markup`<a href="${links.to(path, best.line)}">${place}</a>` : place}</td><td>${report.rankOf(best.priority).toLocaleString('en')}</td></tr>\n`;
  };
  return markup`<div class="package-list">${byFolder(report.files).map(
    ([
      folder,
      files,
    ]) => markup`<details><summary>${printable(folder)} <span class="note">${count(sumOf(files, 'lines'), 'line')}</span></summary>
<table id="${links.folderId(folder)}"><thead><tr><th>File</th><th>Lines</th><th>Best line</th><th>Its rank</th></tr></thead><tbody>${files.map(rowOf)}</tbody></table></details>\n`,
  )}</div>`;
}
