/** The properties of an axis. */
import { actualPosition, commandedPosition, commandVelocity, followingError } from '../../../motion/axis.js';
import { camRow, isCamming } from '../../../motion/cam/engage.js';
import { MOST_AXES, Signal } from '../../../motion/ports.js';
import { TICKS_PER_SECOND } from '../../../motion/time.js';
import { isAtVelocity } from '../../../motion/timed-move.js';
import { InputError } from '../../../text/input-error.js';
import type { Compiler } from '../compiler.js';
import { isGenerating, isInPosition, leftToGo } from '../orders.js';
import { element } from '../places.js';
import type { Scanner } from '../scanner.js';
import { applyEnable, setSlave, setSource, signalOf } from '../slaving.js';
import { SlaveMode, type Source } from '../state.js';
import { externalVelocityScale, positionScale, toPosition, toVelocity } from '../units.js';
import { constant, type Reader, type Run } from '../values.js';
import { accepted, custom, type Property, property, refused, tableOf } from './property.js';
import { checked, FLAG, SETTINGS, settingProperty, whole } from './settings.js';

const SOURCES: Record<string, Source['kind']> = {
  PCMD: 'command',
  POSITIONCOMMAND: 'command',
  PFB: 'feedback',
  POSITIONFEEDBACK: 'feedback',
  PEXT: 'external',
  POSITIONEXTERNAL: 'external',
};
const SOURCE_NAMES = { command: 'PCMD', feedback: 'PFB', external: 'PEXT' };

/** An axis named only for its external encoder is still listed among the results. */
function useEncoder(compiler: Compiler, axis: Reader): void {
  const fixed = compiler.fixedIndexes.get(axis);
  for (let index = 0; index < MOST_AXES; index++)
    if (fixed === undefined || fixed === index) compiler.use('signals', Signal.encoder + index);
}

function readSource(compiler: Compiler, scanner: Scanner): Reader<Source | null> {
  if (scanner.take('NONE', 'NULL', 'OFF', '0')) return () => null;
  if (scanner.take('TIMEPULSE')) return () => ({ kind: 'clock', axis: -1 });
  const axis = element(compiler, scanner, 'axis', true);
  scanner.take('.');
  const word = scanner.take(...Object.keys(SOURCES));
  if (!word) throw new InputError("a MasterSource is an axis's PCmd, PFb or PExt, or TimePulse, or None");
  const kind = SOURCES[word];
  if (kind === 'external') useEncoder(compiler, axis);
  return (context, task) => ({ kind, axis: axis(context, task) });
}

const masterSource = custom('MasterSource', (compiler, scanner, owner) => {
  if (compiler.assigning && scanner.take('=')) {
    const source = readSource(compiler, scanner);
    compiler.emit((context, task) => setSource(context, owner(context, task), source(context, task)));
    return ASSIGNED;
  }
  return {
    type: 'string',
    read(context, task) {
      const { source } = context.state.axes[owner(context, task)];
      if (!source || source.kind === 'clock') return source ? 'TIMEPULSE' : 'NONE';
      return `${context.state.names.axis[source.axis]}.${SOURCE_NAMES[source.kind]}`;
    },
  };
});

/** What a property gives when it has read its own right-hand side. */
export const ASSIGNED = constant('long', 0);

const axisName = custom('AxisName ElementName', (compiler, scanner, owner) => {
  if (!compiler.assigning) return { type: 'string', read: (c, task) => c.state.names.axis[owner(c, task)] };
  // The name itself was taken before the statements were compiled.
  compiler.inProgramOnly('AxisName');
  scanner.expect('=');
  const name = scanner.word().replace(/["“”]/g, '');
  scanner.skip();
  if (compiler.find(name)?.value?.type !== 'axis') throw new InputError('an axis is named as in A1.AxisName = Knife');
  return ASSIGNED;
});

const externalPosition = property('PositionExternal PExt', 'double', ({ rack, state }, axis) => {
  return rack.signals[signalOf({ kind: 'external', axis })] / state.axes[axis].settings.externalFactor;
});

const externalVelocity = property('VelocityExternal VExt', 'double', ({ rack, state }, axis) => {
  const signal = signalOf({ kind: 'external', axis });
  const countsPerSecond = (rack.signals[signal] - rack.previousSignals[signal]) * TICKS_PER_SECOND;
  return countsPerSecond / externalVelocityScale(state.axes[axis].settings);
});

const ofEncoder = (names: string, reading: Property): Property =>
  custom(names, (compiler, scanner, owner) => {
    useEncoder(compiler, owner);
    return reading.compile(compiler, scanner, owner);
  });

const position = (names: string, counts: typeof commandedPosition): Property =>
  property(names, 'double', ({ rack, state }, i) => toPosition(state.axes[i].settings, counts(rack.axes[i])));

export function feedbackVelocity({ rack, state }: Run, index: number): number {
  const { position, previousPosition } = rack.axes[index].drive;
  return toVelocity(state.axes[index].settings, (position - previousPosition) * TICKS_PER_SECOND);
}

/** -1 for a slave; otherwise 0 at rest, 1 at speed, 2 speeding up and 3 slowing down. */
function movingState({ rack, state }: Run, index: number): number {
  const [axis, own] = [rack.axes[index], state.axes[index]];
  const { timed } = axis;
  if (!isGenerating(axis, own) && own.queue.length === 0) return own.slave === SlaveMode.off ? 0 : -1;
  if (isAtVelocity(timed)) return 1;
  return timed.acceleration !== 0 && timed.acceleration * timed.velocity >= 0 ? 2 : 3;
}

/** A cycle is done at its last row, whether or not another follows. */
function cyclesDone({ rack }: Run, index: number): number {
  const axis = rack.axes[index];
  if (!axis.cam) return 0;
  const rows = rack.cams[axis.cam.cam].table?.masters.length;
  return axis.cam.cycle + Number(camRow(axis, rack.cams) === rows);
}

export const CAM_PROGRESS: Record<string, (context: Run, axis: number) => number> = {
  CamCycle: cyclesDone,
  CamIndex: ({ rack }, i) => camRow(rack.axes[i], rack.cams),
  CamValue: ({ rack }, i) => rack.axes[i].cam?.master ?? 0,
};

export const AXIS_PROPERTIES = tableOf([
  ...SETTINGS.map(settingProperty),
  axisName,
  masterSource,
  property(
    'Slave MasterSlave',
    'long',
    ({ state }, i) => state.axes[i].slave,
    (context, i, mode) => setSlave(context, i, checked('Slave', whole(0, 2), mode)),
  ),
  property(
    'Enable En',
    'long',
    ({ rack }, i) => Number(rack.axes[i].drive.enabled),
    (context, i, on) => {
      context.state.axes[i].settings.enabled = checked('Enable', FLAG, on);
      applyEnable(context, i);
    },
  ),
  property(
    'FirstCam',
    'cam',
    ({ state }, i) => state.axes[i].settings.firstCam,
    ({ state }, i, cam) => {
      state.axes[i].settings.firstCam = cam;
    },
  ),
  property('ActiveCam', 'cam', ({ rack: { axes } }, i) => (isCamming(axes[i]) ? (axes[i].cam?.cam ?? -1) + 1 : 0)),
  ...Object.entries(CAM_PROGRESS).map(([name, get]) => property(name, 'double', get)),
  position('PositionCommand PCmd', commandedPosition),
  position('PositionFeedback PFb', actualPosition),
  ofEncoder('PositionExternal PExt', externalPosition),
  ofEncoder('VelocityExternal VExt', externalVelocity),
  property('PositionError PE', 'double', ({ rack, state }, i) => {
    return followingError(rack.axes[i]) / positionScale(state.axes[i].settings) + 0;
  }),
  property('VelocityCommand VCmd', 'double', ({ rack, state }, i) =>
    toVelocity(state.axes[i].settings, commandVelocity(rack.axes[i])),
  ),
  property('VelocityFeedback VFb', 'double', feedbackVelocity),
  property('PositionToGo PToGo', 'double', ({ rack, state }, i) => {
    const { active, settings } = state.axes[i];
    return active?.kind === 'move' ? leftToGo(rack.axes[i]) / positionScale(settings) + 0 : 0;
  }),
  property('IsMoving', 'long', movingState),
  property('IsSettled', 'long', (context, i) =>
    Number(movingState(context, i) === 0 && isInPosition(context.rack.axes[i], context.state.axes[i].settings)),
  ),
  property('ElementId', 'long', (_, i) => i + 1),
  ...accepted(['Jerk', 'JerkMax JMax', 'JerkFactor JFac', 'JerkRate JRate'], 'ramps are straight, as with Smooth = 0'),
  ...accepted(
    [
      'DriveAddress DAdd',
      'MotionBusType',
      'AxisType',
      'Feedback',
      'OpMode',
      'PositionErrorDelay PEDel',
      'TorqueMax TMax',
    ],
    "the drive is the twin's",
  ),
  ...accepted(['TimeSettle TSettle', 'TimeSettleMax TSettleMax'], 'an axis is settled as soon as it is in position'),
  ...refused(['SmoothFactor Smooth'], 'ramps are straight, with no limit on jerk', 0),
  // At -1 it leaves the choice to SmoothFactor.
  ...refused(['ProfilerType PrfType'], 'ramps are straight', 0, -1),
  ...refused(['DecelerationStop DecStop'], 'a stop brakes at DecelerationMax'),
  ...refused(['PositionFinal PFinal'], 'a move ends at PositionCommand + PositionToGo'),
  ...refused(['VelocityFinal VFinal', 'BlendingMethod'], 'every move ends at rest', 0),
  ...refused(['VelocityRate VRate', 'AccelerationRate ARate', 'DecelerationRate DRate'], 'use VelocityOverride', 100),
  ...refused(['Backlash', 'Capture'], 'the drive has no such function here', 0),
]);
