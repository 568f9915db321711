import { INPUT_PORTS, POSITION_PORTS } from '../../src/motion/ports.js';
import { bareDefinition } from '../../src/twin/load/load-target.js';
import { sampleTick } from '../../src/twin/observe.js';
import { resultOf } from '../../src/twin/result.js';
import { Simulation } from '../../src/twin/simulation.js';

/**
 * A bare program, ready to step.
 *
 *   ports    { enc2: (seconds) => counts }
 *   pulses   [['in1', riseSeconds, widthSeconds]]
 *   events   as in a scenario: [{ at: '1s', send: 'S' }]
 *   twin     keys for the twin file, such as `axes`
 *   files    the other files that the program reads
 */
export function startProgram(
  dialect,
  text,
  { ports = {}, pulses = [], events = [], twin = {}, files = {}, state }: any = {},
) {
  const definition = bareDefinition({ dialect, file: 'program.txt', text, files });
  Object.assign(definition.twin.data as object, twin);
  definition.scenario = { file: 'scenario.yaml', data: { twin: 'program', events } };
  const paths = Object.values(ports) as ((seconds: number) => number)[];
  const positionsAt = (seconds) => paths.map((path) => Math.round(path(seconds)) + 0);
  const edges = pulses
    .flatMap(([port, rise, width = 0.1]) => [
      { input: INPUT_PORTS.indexOf(port), level: 1, seconds: rise },
      { input: INPUT_PORTS.indexOf(port), level: 0, seconds: rise + width },
    ])
    .sort((a, b) => a.seconds - b.seconds)
    .map((edge) => ({ ...edge, tick: Math.max(1, Math.ceil(edge.seconds * 500 - 1e-6)) }));
  const feed = {
    signals: Object.keys(ports).map((port) => POSITION_PORTS.indexOf(port)),
    positions: positionsAt(0),
    inputs: [],
    levels: [],
  };
  const simulation = new Simulation(definition, { feed, state });
  const step = () => {
    const tick = simulation.tick + 1;
    simulation.outside.positions = positionsAt(tick / 500);
    simulation.outside.edges = edges
      .filter((edge) => edge.tick === tick)
      .map(({ input, level, seconds }) => ({
        input,
        level,
        fraction: Math.min(1, seconds * 500 - tick + 1),
        positions: positionsAt(seconds),
      }));
    simulation.step();
  };
  return { simulation, step };
}

/** Runs a bare program for `seconds`. `at(seconds)` is that tick, and `axis(n, seconds)` one axis of it. */
export function runProgram(dialect, text, { seconds = 1, ...options }: any = {}) {
  const { simulation, step } = startProgram(dialect, text, options);
  const ticks: ReturnType<typeof sampleTick>[] = [];
  while (simulation.tick < Math.round(seconds * 500)) {
    step();
    ticks.push(sampleTick(simulation));
  }
  const at = (time = seconds) => ticks[Math.round(time * 500) - 1];
  const axis = (number, time = seconds) => at(time).axes.find((each) => each.axis === `axis${number}`);
  const { variables, errors, messages, hash, kpis } = resultOf(simulation);
  return {
    simulation,
    ticks,
    at,
    axis,
    variables,
    errors,
    messages,
    hash,
    kpis,
    events: ticks.flatMap((tick) => tick.events),
  };
}

/** A master path through `[seconds, counts]` points, straight between them and still after the last. */
export function path(...points: [number, number][]) {
  return (seconds: number) => {
    const next = points.findIndex(([time]) => time > seconds);
    if (next <= 0) return points.at(next)[1];
    const [[t0, x0], [t1, x1]] = [points[next - 1], points[next]];
    return x0 + ((x1 - x0) * (seconds - t0)) / (t1 - t0);
  };
}
