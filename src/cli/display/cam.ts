/** A cam's analysis for the terminal. */
import { CAM_QUANTITIES, type CamAnalysis, type CamPeak } from '../../analytics/cam/analyse.js';
import { derivativeAt } from '../../analytics/cam/peaks.js';
import { type CamTable, camLength, segmentAt } from '../../motion/cam/table.js';
import { TICK_MILLISECONDS } from '../../motion/time.js';
import { Sketch } from '../../traces/checks/sketch.js';
import { plural, table } from './format.js';

const SAMPLES = 512;
const COLUMNS = 64;
const UNITS = { velocity: '/s', acceleration: '/s²', jerk: '/s³' };

const figure = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 6 });

function peakRow(name: string, unit: string, { value, master, rows }: CamPeak, cam: CamAnalysis): string[] {
  const seam = cam.cycling && (rows[0] === 1 || rows[0] === cam.rows) ? ', the seam' : '';
  const where = rows.length === 1 ? `row ${rows[0]}${seam}` : `rows ${rows[0]} to ${rows[1]}`;
  return [name, `${figure(value)} ${unit}`, `at master ${figure(master)} (${where})`];
}

function plotRow(cam: CamTable, order: number): string {
  const { masters } = cam;
  const sketch = new Sketch();
  const see = (master: number): void => {
    const value = derivativeAt(cam, segmentAt(cam, master), order, master);
    // Rounded, or the last bits of a constant would fill the plot's height.
    sketch.see(((master - masters[0]) / camLength(cam)) * (SAMPLES - 1), Number(value.toPrecision(9)));
  };
  for (let i = 0; i < SAMPLES; i++) see(masters[0] + ((i + 0.5) / SAMPLES) * camLength(cam));
  for (const master of masters) see(master);
  return sketch.draw(COLUMNS);
}

function plotLines(cam: CamTable, { peaks }: CamAnalysis): string[] {
  const [from, to] = [figure(cam.masters[0]), figure(cam.masters[cam.masters.length - 1])];
  return table([
    ['position', plotRow(cam, 0)],
    ...CAM_QUANTITIES.flatMap((name, index) => (peaks[name]?.value ? [[name, plotRow(cam, index + 1)]] : [])),
    ['master', from + to.padStart(COLUMNS - from.length)],
  ]);
}

function cornerLines(cam: CamAnalysis): string[] {
  if (!cam.corners) return [];
  const { velocityStep, acceleration, jerk } = cam.corners;
  return [
    '',
    `Corners, as commands ${TICK_MILLISECONDS} ms apart show them at worst (--shape quintic has none)`,
    ...table([
      peakRow('velocity step', UNITS.velocity, velocityStep, cam),
      peakRow('acceleration', UNITS.acceleration, acceleration, cam),
      peakRow('jerk', UNITS.jerk, jerk, cam),
    ]),
  ];
}

function limitLines({ limits, top, corners }: CamAnalysis): string[] {
  if (limits.length === 0) return [];
  const ticked = corners && top?.boundBy !== 'velocity' ? ` over ${TICK_MILLISECONDS} ms ticks` : '';
  return [
    '',
    top
      ? `Top master speed ${figure(top.speed)} /s (${figure(top.cyclesPerMinute)} cycles a minute), bound by ${top.boundBy}${ticked}`
      : 'No limit binds',
    ...table(
      limits.map(({ quantity, limit, topSpeed, exceeded }) => [
        quantity,
        `limit ${figure(limit)} ${UNITS[quantity]}`,
        topSpeed === null ? 'not reached' : `reached at ${figure(topSpeed)} /s`,
        exceeded ? 'EXCEEDED' : '',
      ]),
    ),
  ];
}

export function camLines(file: string, cam: CamTable, analysis: CamAnalysis): string[] {
  const { rows, shape, cycling, length, rise, speed, cycleSeconds, peaks } = analysis;
  return [
    `${file}: ${plural(rows, 'row')}, ${shape}, ${cycling ? 'cycling' : 'run once'}; net motion ${figure(rise)} in ${figure(length)} of the master`,
    '',
    ...plotLines(cam, analysis),
    '',
    `Peaks at a master speed of ${figure(speed)} /s (${figure(cycleSeconds)} s a cycle), in the table's units`,
    ...table(
      CAM_QUANTITIES.map((name) => {
        const peak = peaks[name];
        if (!peak) return [name, 'unbounded', 'at the corners'];
        return peak.value === 0 ? [name, '0'] : peakRow(name, UNITS[name], peak, analysis);
      }),
    ),
    ...cornerLines(analysis),
    ...limitLines(analysis),
  ];
}
