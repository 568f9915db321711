/** What each query should answer, worked out in plain code from the stored ticks and from the commands' own JSON. */
import { expect } from 'vitest';

const BITS = ['moving', 'following', 'ramping', 'atRatio', 'shifting', 'waiting', 'limited', 'driveOff', 'tripped'];

const near = (value) => expect.closeTo(value, 6);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const tagValues = (values) => [[...new Set(values)].sort().map((value) => ({ value }))];
export const sortedBy = (rows, key) => rows.toSorted((a, b) => (a[key] < b[key] ? -1 : +(a[key] > b[key])));
export const isFault = ({ kind }) => kind === 'fault' || kind === 'error';

/** A row for each interval in which a point has the field. */
export function perInterval(points, field, interval, reduce) {
  const groups = new Map();
  for (const point of points) {
    if (point[field] == null) continue;
    const time = Math.floor(point.time / interval) * interval;
    if (!groups.has(time)) groups.set(time, []);
    groups.get(time).push(point[field]);
  }
  return [...groups].map(([time, values]) => ({ time, ...reduce(values) }));
}

export function marginRows({ margins }, more = {}) {
  return sortedBy(margins, 'name').map(({ name, unit, used, limit, margin }) => ({
    ...more,
    name,
    unit,
    Used: used,
    Limit: limit,
    Left: margin,
  }));
}

export function expectedOfLine(twin, { result, axis, line, event }, interval) {
  const { kpis, analytics } = result;
  const extremes = (points, field, scale = 1) =>
    perInterval(points, field, interval, (values) => ({
      min: near(Math.min(...values) / scale),
      max: near(Math.max(...values) / scale),
    }));
  /** Of a pair of queries, the first answers in a close zoom and the second in a wide one. */
  const zoomed = (rows) => (interval < 1000 ? [rows, []] : [[], rows]);
  const ticksOf = (each) => axis.filter((point) => point.axis === each.axis);
  const ofAxes = (field) =>
    twin.axes.flatMap((each) => zoomed(extremes(ticksOf(each), field, field === 'ratio' ? 1 : each.countsPerUnit)));
  const shares = (statuses) =>
    Object.fromEntries(BITS.map((name, bit) => [name, near(mean(statuses.map((status) => (status >> bit) & 1)))]));
  const newest = (events) => [
    events.toReversed().map(({ time }) => ({
      time,
      message: expect.toBeOneOf(events.filter((each) => each.time === time).map(({ message }) => message)),
    })),
  ];
  const parts = event.filter(({ kind }) => kind === 'part');
  const single = (name, value) => [value == null ? [] : [{ [name]: value }]];
  // The speed is steady, and `line` holds only a sample of what its roll-up covers.
  const speed = line.at(-1).speed;
  const roughly = expect.toSatisfy((value) => Math.abs(value / speed - 1) < 0.02);
  const rippleOf = (name) => analytics.ripple.find(({ master }) => master === name);
  return {
    State: [[{ state: roughly }]],
    'Line speed': [[{ speed_mean: roughly }]],
    'Good parts': single('good', kpis.good),
    Rejects: single('rejects', kpis.rejects),
    Faults: single('faults', kpis.faults),
    [`Latest ${twin.quality.name} error`]: [
      [
        {
          error: expect.toBeOneOf(
            parts
              .filter(({ time }) => time === parts.findLast(({ error }) => error != null).time)
              .map(({ error }) => error),
          ),
        },
      ],
    ],
    [`Part ${twin.quality.name} error`]: [extremes(parts, 'error')],
    'Line speed over time': zoomed(
      interval < 1000
        ? extremes(line, 'speed')
        : perInterval(ticksOf(twin.axes[0]), 'time', interval, ([first]) => {
            const samples = line.filter(({ time }) => Math.floor(time / interval) === Math.floor(first / interval));
            return {
              min: expect.toSatisfy((least) => least >= 0 && samples.every((each) => least <= each.speed)),
              max: expect.toSatisfy((most) => most < 1.1 * speed && samples.every((each) => most >= each.speed)),
            };
          }),
    ),
    Ratio: ofAxes('ratio'),
    'Following error': ofAxes('error'),
    Position: ofAxes('actual'),
    Velocity: ofAxes('velocity'),
    ...(twin.axes.some(({ maxTorque }) => maxTorque) && {
      Torque: twin.axes
        .filter(({ maxTorque }) => maxTorque)
        .flatMap((each) => zoomed(extremes(ticksOf(each), 'torque'))),
    }),
    Residual: ofAxes('residual'),
    'Stale feed': [perInterval(ticksOf(twin.axes[0]), 'time', Math.max(1000, interval), () => ({ stale: 0 }))],
    'Least time to spare': single('leastSpare', analytics.cycle?.leastSpare),
    'Good parts an hour': single('goodPerHour', analytics.production.goodPerHour),
    Yield: single('yield', kpis.good / kpis.parts),
    Cpk: single('cpk', analytics.quality.cpk),
    Margins: [marginRows(analytics)],
    Tones: [
      sortedBy(twin.masters, 'name')
        .filter(({ name }) => rippleOf(name))
        .flatMap(({ name }) =>
          [0, 1, 2, 3, 4].map((rank) => {
            const tone = rippleOf(name).tones[rank];
            return {
              master: name,
              Frequency: tone?.hertz ?? 0,
              Amplitude: tone?.speedAmplitude ?? 0,
              Wavelength: tone?.wavelength ?? 0,
            };
          }),
        ),
    ],
    ...Object.fromEntries(
      twin.masters.map(({ name }) => [
        `Ripple: ${name}`,
        [(rippleOf(name)?.spectrum ?? []).map(({ speedAmplitude }) => ({ Amplitude: speedAmplitude }))],
      ]),
    ),
    ...Object.fromEntries(
      twin.axes.flatMap((each) => {
        const { peak = [], rms = [] } = analytics.axes.find(({ name }) => name === each.name).errorByCycle ?? {};
        const bins = peak.map((most, bin) => ({
          degrees: `${10 * bin + 5}`.padStart(3, '0'),
          Peak: most,
          RMS: rms[bin],
        }));
        return [
          [`Status: ${each.name}`, zoomed(perInterval(ticksOf(each), 'status', interval, shares))],
          [`Error by cycle: ${each.name}`, [bins.filter(({ Peak }) => Peak !== null)]],
        ];
      }),
    ),
    'Latest parts': newest(parts),
    'Faults and messages': newest(event.filter(({ kind }) => kind !== 'part')),
    'marks: Faults': newest(event.filter(isFault)),
    'marks: Rejects': newest(parts.filter(({ good }) => good === 0)),
    'marks: Other events': newest(event.filter((each) => each.kind !== 'part' && !isFault(each))),
  };
}
