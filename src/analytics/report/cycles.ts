/** Where the line fails: the cycle in which it does, laid over a good one. */
import type { CycleCapture } from '../sweep/capture.js';
import type { Limit } from '../sweep/limit.js';
import type { SweepResult } from '../sweep/sweep.js';
import type { Mark } from './frame.js';
import { type Content, type Html, html, note, section } from './html.js';
import { type Point, plot } from './plot.js';
import { exact, rounded, setting, titled, withUnit } from './words.js';

function overlay(result: SweepResult, limit: Limit): Html[] {
  const { twin, rows } = result;
  const { cycles, failure, parameter, value, failsAt } = limit;
  if (!cycles || value === null || failsAt === null) return [];
  const { good, failing } = cycles;
  const byTravel = failing.travel.some((travel) => travel !== 0);
  const along = ({ travel, time }: CycleCapture): number[] => (byTravel ? travel : time);
  const xTitle = byTravel ? titled(`Travel of ${twin.masters[0]?.name ?? 'the master'}`, twin.unit) : 'Time (s)';
  const moment = failing.time.findIndex((time) => time >= (failure?.time ?? Number.NaN));
  // The failing run's own cycle, since the searched parameter may be its length.
  const failingRow = result.limits ? undefined : rows.find(({ set }) => set[parameter] === failsAt);
  const end = [...(failingRow?.margins ?? []), ...limit.margins].find(({ kind }) => kind === 'cycle')?.limit;
  const marks: Mark[] = [];
  if (byTravel && end) marks.push({ x: end, label: 'End of the cycle', style: 'reference' });
  if (moment >= 0) marks.push({ x: along(failing)[moment], label: 'Fails here', style: 'failure' });

  return failing.axes.flatMap(({ name, position }, axis) => {
    const draw = (figure: 'position' | 'error', words: string): Html => {
      const points = (capture: CycleCapture): Point[] =>
        capture.axes[axis][figure].map((y, at) => ({
          x: along(capture)[at],
          y,
          dot: capture === failing && at === moment ? 'fails' : undefined,
        }));
      const series = [
        { label: `Good, at ${setting(result, parameter, value)}`, style: 'good', points: points(good) },
        { label: `Failing, at ${setting(result, parameter, failsAt)}`, style: 'bad', points: points(failing) },
      ];
      return plot({ title: titled(`${name} ${words}`, twin.unit), xTitle, marks, series, height: 120 });
    };
    const errors = [good, failing].flatMap(({ axes }) => axes[axis].error);
    // An error of a count or so is only rounding.
    const hasError = errors.some((error) => Math.abs(error) * (twin.axes[axis]?.countsPerUnit ?? 1) > 2);
    const moves = [...position, ...good.axes[axis].position].some((each) => each !== 0);
    return [...(moves ? [draw('position', 'position')] : []), ...(hasError ? [draw('error', 'following error')] : [])];
  });
}

export function failingCycle(result: SweepResult): Content {
  const { limit, twin, seeds } = result;
  if (!limit?.failure || limit.failsAt === null || limit.failure.time === null) return null;
  const { time, cyclePosition, line, statement, seed } = limit.failure;
  const where = [
    `At ${setting(result, limit.parameter, limit.failsAt)} it first goes wrong ${exact(time)} s into the run`,
    seeds > 1 && seed !== undefined && ` with seed ${seed}`,
    cyclePosition !== null && `, ${withUnit(rounded(cyclePosition), twin.unit)} into the cycle`,
    line === null ? '.' : `, with the program at line\u00a0${line}${statement ? ':' : '.'}`,
  ];
  const plots = overlay(result, limit);
  return section(
    'Where it fails',
    html`<p class="lead">${where}</p>`,
    statement && html`<pre><span>${line}</span>${statement}</pre>`,
    plots,
    plots.length > 0 && note('Travel and positions count from the start of each curve.'),
  );
}
