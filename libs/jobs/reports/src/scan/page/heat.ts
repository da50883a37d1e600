import { type Html, markup } from '../../html';

/** For each shade but the palest, the share of all lines that is at least as dark. */
const SHADES = [0.5, 0.25, 0.1, 0.03, 0.01];

/** The class of what stands at `rank`, from 1, among `all` lines. */
export const heatOf = (rank: number, all: number): string =>
  `heat${SHADES.filter((share) => rank - 1 < share * all).length}`;

export const LEGEND: Html = markup`<span class="legend">${SHADES.map(
  (share, index) => markup`<span class="heat${index + 1}">top ${Math.round(100 * share)}%</span>`,
)}</span>`;

export const HEAT_STYLE = `
.legend span { display: inline-block; padding: 0 .5rem }
.heat1 { background: #fff8e6 } .heat2 { background: #ffecbd } .heat3 { background: #ffd699 } .heat4 { background: #ffb682 } .heat5 { background: #ff9478 }`;
