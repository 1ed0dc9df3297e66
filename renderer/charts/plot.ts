import UPlot from 'uplot';
import type { Size } from '../controls/use-size';
import { scaleFor, signedScale, stacked } from './chart-model';
import type { ChartModel } from './chart-model';

/** Pixels between the chart's edge and the area that holds the data. */
export const MARGIN = { top: 8, right: 8, bottom: 20, left: 46 };

const PIXELS_PER_TICK = 66;
const MAX_BAR_WIDTH = 64;
const MIN_BAR_HEIGHT = 2;
const MAX_JOINED_GAP = 4;
const fontOf = (pixels: number, weight = 400): string => `${weight} ${pixels}px "Inter Variable", sans-serif`;
export const darkTheme = matchMedia('(prefers-color-scheme: dark)');
const styles = new Map<string, string>();

/** Remembered, since asking makes the browser work out the styles of the whole page. */
function styleOf(name: string): string {
  const key = `${darkTheme.matches} ${name}`;
  if (!styles.has(key))
    styles.set(key, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  return styles.get(key) as string;
}

/** The library breaks a line at null and carries it over undefined, which short gaps are turned into. */
function joinShortGaps(heights: (number | null)[]): (number | null | undefined)[] {
  let last = -Infinity;
  const result: (number | null | undefined)[] = [...heights];
  heights.forEach((height, at) => {
    if (height === null) return;
    if (at - last - 1 <= MAX_JOINED_GAP) result.fill(undefined, last + 1, at);
    last = at;
  });
  return result;
}

/** Draws the model into an element. The cursor is not drawn here, since keys and other charts move it too. */
export function drawPlot(element: HTMLElement, model: ChartModel, size: Size, logarithmic: boolean): UPlot {
  const isBars = model.shape === 'bars';
  const levels = isBars ? stacked(model.series) : model.series.map(({ values }) => values);
  const values = levels.flat().filter((value) => value !== null);
  const scale = model.signed ? signedScale(values) : scaleFor(values, logarithmic, model.whole);
  const width = size.width - MARGIN.left - MARGIN.right;
  const ticks = model
    .ticks(Math.floor(width / PIXELS_PER_TICK))
    .filter(({ at, label }) => (1 - at / model.buckets) * width + MARGIN.right > label.length * 3.2);
  const bars = UPlot.paths.bars?.({
    size: [width / model.buckets > 12 ? 0.88 : 1, MAX_BAR_WIDTH],
    gap: width / model.buckets > 3 ? 1 : 0,
  });

  // A bar of a few entries beside one of millions is what the user is looking for, so none is drawn too low for that.
  const lowest = MIN_BAR_HEIGHT / (size.height - MARGIN.top - MARGIN.bottom);
  const boosts = Array.from({ length: model.buckets }, (_, i) => {
    const total = Math.max(0, ...levels.map((values) => values[i] ?? 0));
    return isBars && total > 0 ? Math.max(1, lowest / scale.heightOf(total)) : 1;
  });
  const drawn = model.series.map(({ colour }, at) => {
    const paint = styleOf(`chart-${colour}`);
    const exact = levels[at].map((value, i) => (value === null ? null : scale.heightOf(value) * boosts[i]));
    const heights = isBars ? exact : joinShortGaps(exact);
    // A value between two gaps has no line to show it.
    const alone = heights.flatMap((height, i) =>
      height != null &&
      !(i > 0 && heights[i - 1] !== null) &&
      !(i + 1 < heights.length && heights[i + 1] !== null)
        ? [i]
        : [],
    );
    const options: UPlot.Series = isBars
      ? { fill: paint, width: 0, paths: bars, points: { show: false } }
      : { stroke: paint, width: 1.5, points: { show: false, filter: () => alone, size: 4, fill: paint } };
    return { heights, options };
  });
  // Each stacked bar reaches down to the axis, so the taller are painted first.
  if (isBars) drawn.reverse();

  const axis = { stroke: styleOf('quiet'), font: fontOf(10.5), ticks: { show: false }, gap: 5 };
  const options: UPlot.Options = {
    ...size,
    padding: [MARGIN.top, MARGIN.right, 0, 0],
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false, range: () => [0, model.buckets] }, y: { range: () => [0, 1] } },
    series: [{}, ...drawn.map((series) => series.options)],
    axes: [
      {
        ...axis,
        size: MARGIN.bottom,
        grid: { show: false },
        splits: () => ticks.map(({ at }) => at),
        values: () => ticks.map(({ label }) => label),
      },
      {
        ...axis,
        size: MARGIN.left,
        grid: { stroke: styleOf('line'), width: 1 },
        splits: () => scale.marks.map(scale.heightOf),
        values: () => scale.marks.map((mark) => (mark === 0 ? '0' : model.formatTick(mark))),
      },
    ],
  };
  const centres = Array.from({ length: model.buckets }, (_, at) => at + 0.5);
  return new UPlot(options, [centres, ...drawn.map(({ heights }) => heights)], element);
}

const PICTURE = { width: 1200, height: 420, heading: 64, border: 16 };

/** The chart at a size fit for a report, under its title and legend, as PNG in base 64. */
export async function pictureOf(
  model: ChartModel,
  title: string,
  caption: string,
  logarithmic: boolean,
): Promise<string> {
  const { width, height, heading, border } = PICTURE;
  const size = { width: width - 2 * border, height: height - heading - border };
  const plot = drawPlot(document.createElement('div'), model, size, logarithmic);
  // The library draws in a microtask.
  await Promise.resolve();
  const canvas = Object.assign(document.createElement('canvas'), {
    width: width * devicePixelRatio,
    height: height * devicePixelRatio,
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const write = (text: string, colour: string, font: string, x: number, y: number): number => {
    Object.assign(context, { fillStyle: styleOf(colour), font }).fillText(text, x, y);
    return context.measureText(text).width;
  };
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { fillStyle: styleOf('ground') }).fillRect(0, 0, width, height);
  let x = border + write(title, 'text', fontOf(15, 600), border, 28) + 20;
  for (const series of model.series) {
    Object.assign(context, { fillStyle: styleOf(`chart-${series.colour}`) }).fillRect(x, 19, 9, 9);
    x += write(series.title, 'quiet', fontOf(12), x + 14, 28) + 28;
  }
  write(caption, 'quiet', fontOf(12), border, 48);
  context.drawImage(plot.ctx.canvas, border, heading, size.width, size.height);
  plot.destroy();
  return canvas.toDataURL('image/png').split(',')[1];
}
