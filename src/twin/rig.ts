/** A twin at one set of parameter values, with every name resolved and every length in counts. It holds no state. */
import type { AnalogSource } from '../masters/analog.js';
import type { Roughness } from '../masters/line.js';
import { deriveSeed } from '../motion/portable-math.js';
import { INPUT_PORTS, MOST_AXES, OUTPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import type { Part, Track, Wiring } from '../plant/part.js';
import { PART_KINDS } from '../plant/parts.js';
import { suggest } from '../text/nearest.js';
import { type Definition, resolveScenario, resolveTwin } from './definition.js';
import { type ComparisonRule, comparisonRule } from './residual.js';
import { refuseAt, type SourceDocument } from './schema/document.js';
import type { MotorSettings } from './schema/drive.js';
import type { AxisSettings, EncoderSettings, MasterSettings, ProgramSettings, Twin } from './schema/twin.js';

export interface RigMaster {
  name: string;
  signal: number;
  countsPerUnit: number;
  /** -1 when the encoder counts down as the material goes forward. */
  sign: number;
  /** Counts and seconds; an acceleration of 0 is at once. */
  velocity: number;
  acceleration: number;
  /** The leading edge at the start, in the twin's unit. */
  start: number;
  roughness: Roughness | null;
  analog: AnalogSource | null;
}

export interface RigPart {
  name: string;
  type: string;
  part: Part;
}

export interface Rig {
  twin: Twin;
  /** The scenario's if it has one, else the twin's, and the file that it stands in. */
  program: ProgramSettings;
  programOwner: SourceDocument;
  masters: RigMaster[];
  axes: (AxisSettings & { name: string })[];
  /** By axis index. */
  comparisonRules: ComparisonRule[];
  parts: RigPart[];
  /** What the plant drives and reads, as indexes. */
  inputs: number[];
  outputs: number[];
}

function roughnessOf(
  { countsPerUnit, slip, eccentricity, vibration, jitterSeconds }: EncoderSettings,
  seed: number,
): Roughness | null {
  const roughness: Roughness = {
    slip:
      slip && (slip.mean || slip.deviation)
        ? { mean: slip.mean, deviation: slip.deviation, stretchCounts: slip.stretch * countsPerUnit }
        : undefined,
    eccentricity: eccentricity?.amplitude
      ? {
          amplitudeCounts: eccentricity.amplitude * countsPerUnit,
          circumferenceCounts: eccentricity.circumference * countsPerUnit,
        }
      : undefined,
    vibration: vibration?.amplitude
      ? { amplitudeCounts: vibration.amplitude * countsPerUnit, hertz: vibration.hertz }
      : undefined,
    jitterSeconds,
    seed,
  };
  return roughness.slip || roughness.eccentricity || roughness.vibration || jitterSeconds ? roughness : null;
}

function buildMaster(name: string, settings: MasterSettings, runSeed: number): RigMaster {
  const seed = deriveSeed(runSeed, name);
  const signal = POSITION_PORTS.indexOf(settings.port);
  if (settings.type === 'analog') {
    const countsPerUnit = settings.countsPerVolt;
    return {
      name,
      signal,
      countsPerUnit,
      sign: 1,
      velocity: 0,
      acceleration: 0,
      start: 0,
      roughness: null,
      analog: { ...settings, seed },
    };
  }
  const { countsPerUnit, reversed, speed, acceleration = 0, start } = settings;
  return {
    name,
    signal,
    countsPerUnit,
    sign: reversed ? -1 : 1,
    velocity: speed * countsPerUnit,
    acceleration: acceleration * countsPerUnit,
    start,
    roughness: roughnessOf(settings, seed),
    analog: null,
  };
}

function masterTrack({ start, countsPerUnit }: RigMaster, index: number): Track {
  return {
    now: (world) => start + world.lines[index].travelCounts / countsPerUnit,
    before: (world) => start + world.lines[index].previousTravelCounts / countsPerUnit,
  };
}

function axisTrack({ number, countsPerUnit }: AxisSettings): Track {
  return {
    now: (world) => world.rack.axes[number - 1].drive.position / countsPerUnit,
    before: (world) => world.rack.axes[number - 1].drive.previousPosition / countsPerUnit,
  };
}

function checkMotor(drive: MotorSettings, axis: string, document: SourceDocument): void {
  const refuse = (key: string, reason: string): never => refuseAt(document, ['axes', axis, 'drive', key], reason);
  const { maxTorque, ratedTorque = 0, friction, loadTorque } = drive;
  if (ratedTorque > maxTorque) refuse('ratedTorque', `cannot be more than maxTorque, ${maxTorque} N·m`);
  if (friction >= maxTorque) refuse('friction', `must be less than maxTorque, ${maxTorque} N·m, or nothing can move`);
  if (Math.abs(loadTorque) >= maxTorque + friction)
    refuse('loadTorque', `is more than maxTorque, ${maxTorque} N·m, can hold`);
}

function checkDistinct({ twin, masters, axes }: Rig, document: SourceDocument): void {
  for (const master of masters) {
    const first = masters.find(({ signal }) => signal === master.signal);
    if (first !== master)
      refuseAt(document, ['masters', master.name, 'port'], `${first?.name} is already on this port`);
  }
  for (const axis of axes) {
    const first = axes.find(({ number }) => number === axis.number);
    if (first !== axis) refuseAt(document, ['axes', axis.name, 'number'], `${first?.name} already has this number`);
    if (Object.hasOwn(twin.masters, axis.name))
      refuseAt(document, ['axes', axis.name], 'a master already has this name');
    if (axis.drive.type === 'motor') checkMotor(axis.drive, axis.name, document);
    const { min = 0, max = 0 } = axis.travel ?? {};
    if (min > 0 || max < 0) refuseAt(document, ['axes', axis.name, 'travel'], 'must include 0, where the axis starts');
  }
}

function checkCycle({ cycle, masters, axes }: Twin, document: SourceDocument): void {
  if (!cycle) return;
  if (Object.keys(masters).length === 0) refuseAt(document, ['cycle'], 'needs a master');
  for (const [key, named] of [
    ['master', masters],
    ['axis', axes],
  ] as const) {
    const name = cycle[key];
    if (name !== undefined && !Object.hasOwn(named, name))
      refuseAt(document, ['cycle', key], `there is no ${key} ${name}${suggest(name, Object.keys(named))}`);
  }
}

function buildPlant(rig: Rig, { twin: document, seed }: Definition): void {
  const tracks = new Map<string, Track>([
    ...rig.masters.map((master, index): [string, Track] => [master.name, masterTrack(master, index)]),
    ...rig.axes.map((axis): [string, Track] => [axis.name, axisTrack(axis)]),
  ]);
  for (const [index, settings] of rig.twin.plant.entries()) {
    const type = String(settings.type);
    const name = String(settings.name ?? type);
    const refuse = (key: string, reason: string): never => refuseAt(document, ['plant', index, key], reason);
    if (settings.name !== undefined && (tracks.has(name) || rig.parts.some((other) => other.name === name)))
      refuse('name', 'is already taken');
    const wiring: Wiring = {
      unit: rig.twin.unit,
      seed: deriveSeed(seed, `${name} ${index}`),
      index,
      refuse,
      track: (wanted, key) =>
        tracks.get(wanted) ??
        refuse(key, `there is no master, axis or moving part ${wanted}${suggest(wanted, tracks.keys())}`),
      part: <Built extends Part>(wanted: string, wantedType: string, key: string): Built =>
        (rig.parts.find((other) => other.name === wanted && other.type === wantedType)?.part as Built) ??
        refuse(key, `there is no ${wantedType} called ${wanted} above this part`),
      input: (port) => {
        const input = INPUT_PORTS.indexOf(port);
        if (rig.inputs.includes(input)) refuse('input', `another sensor already drives ${port}`);
        rig.inputs.push(input);
        return input;
      },
      output: (port) => rig.outputs[rig.outputs.push(OUTPUT_PORTS.indexOf(port)) - 1],
    };
    const part = PART_KINDS[type].build(settings, wiring);
    rig.parts.push({ name, type, part });
    if (part.track && !tracks.has(name)) tracks.set(name, part.track);
  }
}

export function buildRig(definition: Definition, parameters: Readonly<Record<string, number>>): Rig {
  const twin = resolveTwin(definition.twin, parameters);
  const ownProgram = Object.hasOwn((definition.scenario?.data ?? {}) as object, 'program') ? definition.scenario : null;
  const rig: Rig = {
    twin,
    program: (ownProgram && resolveScenario(ownProgram, parameters).program) ?? twin.program,
    programOwner: ownProgram ?? definition.twin,
    masters: Object.entries(twin.masters).map(([name, settings]) => buildMaster(name, settings, definition.seed)),
    axes: Object.entries(twin.axes).map(([name, settings]) => ({ ...settings, name })),
    comparisonRules: Array.from({ length: MOST_AXES }, (_, index) => comparisonRule(definition, twin, index)),
    parts: [],
    inputs: [],
    outputs: [],
  };
  checkDistinct(rig, definition.twin);
  checkCycle(twin, definition.twin);
  buildPlant(rig, definition);
  return rig;
}
