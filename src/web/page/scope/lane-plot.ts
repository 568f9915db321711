/** One lane's uPlot. Its x is the tick. */
import uPlot from 'uplot';
import type { Lane } from './channels.js';
import { envelope, envelopeTicks } from './envelope.js';
import { fixed } from './format.js';
import type { Range, Tape } from './tape.js';

/** `--scope-axis` in scope.css is the same, which lines the cursors up with the plots. */
const AXIS_PIXELS = 64;
const DASHES = [[], [6, 3], [2, 2], [9, 3, 2, 3]];
const GREYS = ['--ink', '--muted', '--steel'];
const LEVEL_STEP = 1.6;

/** A grey and a dash; the pairs repeat only after twelve. On and off are told apart by their level. */
export const styleOf = (lane: Lane, place: number): { grey: string; dash: number[] } => ({
  grey: GREYS[place % GREYS.length],
  dash: lane.digital ? [] : DASHES[place % DASHES.length],
});

function valueRange(lane: Lane, least: number | null, most: number | null): [number, number] {
  if (lane.digital) return [-0.4 - (lane.channels.length - 1) * LEVEL_STEP, 1.4];
  if (least === null || most === null) return [-1, 1];
  // Rounding below the last decimal shown must not fill the lane as if it were a signal.
  const margin = Math.max((most - least) * 0.12, 10 ** (1 - lane.decimals));
  return [least - margin, most + margin];
}

/** Without the decimals that the axis has no room for. */
function levelText(level: number, { decimals }: Lane): string {
  const room = Math.max(0, 6 - Math.trunc(Math.abs(level)).toString().length);
  return String(Number(fixed(level, Math.min(decimals, room))));
}

export class LanePlot {
  private readonly plot: uPlot;
  private range: Range = { from: 0, to: 1 };
  private gridTicks: number[] = [];
  private extremes: number[] = [];

  constructor(
    private readonly lane: Lane,
    private readonly host: HTMLElement,
  ) {
    const colour = (name: string) => (): string => getComputedStyle(host).getPropertyValue(name) || 'grey';
    const series = (isFork: boolean): uPlot.Series[] =>
      lane.channels.map((_, place) => {
        const { grey, dash } = styleOf(lane, place);
        const stroke = colour(isFork ? '--what-if' : grey);
        return {
          stroke,
          dash: dash.map((length) => length * devicePixelRatio),
          width: 1.5,
          pxAlign: 0,
          paths: lane.digital ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
          points: { show: () => this.range.to - this.range.from <= 100, size: 4, fill: stroke },
        };
      });
    const grid = { stroke: colour('--fill'), width: 1 };
    const options: uPlot.Options = {
      width: 300,
      height: 50,
      padding: [3, 0, 3, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: () => [this.range.from, this.range.to] },
        y: {
          range: (_, least, most) => {
            this.extremes = least === null || most === null ? [] : [least, most];
            return valueRange(lane, least, most);
          },
        },
      },
      series: [{}, ...series(false), ...series(true)],
      axes: [
        { size: 0, grid, ticks: { show: false }, splits: () => this.gridTicks, values: () => [] },
        {
          size: AXIS_PIXELS,
          gap: 4,
          font: '11px system-ui, sans-serif',
          stroke: colour('--muted'),
          grid: { ...grid, show: !lane.digital },
          ticks: { show: false },
          splits: () => (lane.digital ? lane.channels.map((_, place) => 0.5 - place * LEVEL_STEP) : this.levels()),
          values: (_, levels) =>
            levels.map((level, place) => (lane.digital ? lane.channels[place].label : levelText(level, lane))),
        },
      ],
    };
    this.plot = new uPlot(options, [[], ...options.series.slice(1).map(() => [])], host);
  }

  draw(range: Range, gridTicks: number[], tape: Tape, fork: Tape | null): void {
    const { lane, plot } = this;
    const { clientWidth: width, clientHeight: height } = this.host;
    if (width <= AXIS_PIXELS || height === 0) return;
    this.range = range;
    this.gridTicks = gridTicks;
    const bucketTicks = Math.max(1, Math.floor((range.to - range.from) / (width - AXIS_PIXELS)));
    const ticks = envelopeTicks(range, bucketTicks);
    const columns = [tape, fork].flatMap((source) =>
      lane.channels.map((channel, place) => {
        if (!source) return ticks.map(() => null);
        const read = source.reader(channel);
        return envelope(lane.digital ? (tick) => read(tick) - place * LEVEL_STEP : read, range, bucketTicks);
      }),
    );
    // Where the two agree, what happened still shows on either side of the what-if.
    for (const series of plot.series.slice(1, 1 + lane.channels.length)) series.width = fork ? 3 : 1.5;
    plot.batch(() => {
      if (width !== plot.width || height !== plot.height) plot.setSize({ width, height });
      plot.setData([ticks, ...columns]);
    });
  }

  destroy(): void {
    this.plot.destroy();
  }

  /** The least and the greatest in view, as a lane this low has room for two labels. One, if they would overlap. */
  private levels(): number[] {
    const [least, most] = this.extremes;
    if (least === undefined) return [];
    return most - least > 10 ** (1 - this.lane.decimals) ? [least, most] : [most];
  }
}
