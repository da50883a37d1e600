import { createRequire } from 'node:module';
import type { Point } from '@faultline/metrics';

export interface Chart {
  title: string;
  x: string;
  y: string;
  /** Both axes run from 0 to 1. */
  isUnit?: boolean;
  series: { name: string; points: Point[] }[];
}

const FONT = 'DejaVu Sans';
const COLOURS = ['#0b63ce', '#d9730d', '#7a869a', '#1a8754', '#b0289b', '#8a5a2b', '#00a3b4', '#c92a2a'];
const FEW_POINTS = 30;

export async function chartSvg({ title, x, y, isUnit, series }: Chart): Promise<string> {
  const [{ compile }, vega] = await Promise.all([import('vega-lite'), import('vega')]);
  const values = series.flatMap(({ name, points }) => points.map(([x, y], order) => ({ name, x, y, order })));
  const scale = isUnit ? { domain: [0, 1] } : { zero: false };
  const { spec } = compile({
    title,
    width: 320,
    height: 320,
    padding: 16,
    background: 'white',
    config: { font: `${FONT}, sans-serif` },
    data: { values },
    mark: {
      type: 'line',
      clip: true,
      point: !isUnit && series.every(({ points }) => points.length <= FEW_POINTS),
    },
    encoding: {
      x: { field: 'x', type: 'quantitative', title: x, scale, axis: { tickCount: 5 } },
      y: { field: 'y', type: 'quantitative', title: y, scale, axis: { tickCount: 5 } },
      order: { field: 'order', type: 'quantitative' },
      color: {
        field: 'name',
        type: 'nominal',
        scale: { domain: series.map(({ name }) => name), range: COLOURS },
        legend: { title: null, orient: 'bottom', direction: 'vertical', labelLimit: 320 },
      },
    },
  });
  return new vega.View(vega.parse(spec), { renderer: 'none' }).toSVG();
}

/** With a font of our own, because containers have none. */
export async function toPng(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js');
  const fontFiles = ['DejaVuSans', 'DejaVuSans-Bold'].map((name) =>
    createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
  );
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: FONT };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: 2 } }).render().asPng();
}
