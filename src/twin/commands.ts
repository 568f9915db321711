/** Carries out commands. Preparing one checks it and changes nothing; it is then applied within a tick. */
import { changeInput } from '../motion/inputs.js';
import { INPUT_PORTS } from '../motion/ports.js';
import { TICK_MILLISECONDS } from '../motion/time.js';
import { parseMilliseconds } from '../text/duration.js';
import { InputError } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import { changeParameters } from './definition.js';
import { findFault, listFaults } from './faults.js';
import { steerMaster } from './master-stage.js';
import { buildRig } from './rig.js';
import { ACTIONS, type Action, type Command } from './schema/command.js';
import type { Simulation } from './simulation.js';

/** `atMilliseconds` lies within the present tick. An input changes at exactly that time, and the rest at the tick's end. */
type Apply = (atMilliseconds: number) => void;
type Prepare = (simulation: Simulation, command: Command) => Apply;

const PULSE_LENGTH = '100ms';
const MOST_FOLLOW_UPS = 1000;

const milliseconds = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : parseMilliseconds(text, 'the time');

function followUp({ state }: Simulation, now: number, length: string | undefined, command: Command): void {
  if (length === undefined) return;
  const atMilliseconds = now + parseMilliseconds(length, '"for"');
  const place = state.followUps.findLastIndex((other) => other.atMilliseconds <= atMilliseconds) + 1;
  state.followUps.splice(place, 0, { atMilliseconds, command });
}

function note({ rack }: Simulation, type: string, message: string): void {
  rack.outcomes.push({ kind: 'note', type, message });
}

function setInput({ rack }: Simulation, port: string, level: number, atMilliseconds: number): void {
  changeInput(
    rack.inputs,
    INPUT_PORTS.indexOf(port),
    level,
    Math.min(1, atMilliseconds / TICK_MILLISECONDS - rack.tick + 1),
  );
}

function checkFreeInput({ rig }: Simulation, port: string): void {
  if (!rig.inputs.includes(INPUT_PORTS.indexOf(port))) return;
  throw new InputError(`a sensor drives ${port}; use the fault stuck-on or stuck-off to override it`);
}

/** The named master, or every simulated line. */
function linesFor({ rig, state }: Simulation, name: string | true | undefined): number[] {
  const lines = [...rig.masters.keys()].filter((index) => !rig.masters[index].analog);
  const chosen = lines.filter((index) => typeof name !== 'string' || rig.masters[index].name === name);
  if (lines.length === 0) throw new InputError('this twin has no line whose speed could change');
  if (chosen.length === 0)
    throw new InputError(
      `there is no line ${name}${suggest(
        String(name),
        lines.map((index) => rig.masters[index].name),
      )}`,
    );
  const simulated = chosen.filter((index) => state.masters[index].fed < 0);
  if (simulated.length === 0)
    throw new InputError(`${rig.masters[chosen[0]].name} is driven from outside, so its speed cannot be changed`);
  return simulated;
}

function steer({ rig, state }: Simulation, index: number, over: string | undefined): void {
  steerMaster(rig.masters[index], state.masters[index], state.world.lines[index], milliseconds(over));
}

function stopOrStart(simulation: Simulation, command: Command): Apply {
  const stopped = command.stop !== undefined;
  const lines = linesFor(simulation, command.stop ?? command.start);
  return (now) => {
    for (const index of lines) {
      simulation.state.masters[index].stopped = stopped;
      steer(simulation, index, command.over);
    }
    note(simulation, stopped ? 'line-stop' : 'line-start', stopped ? 'the line stops' : 'the line starts');
    followUp(simulation, now, command.for, { start: command.stop, ...(command.over ? { over: command.over } : {}) });
  };
}

function faultOrClear(simulation: Simulation, command: Command): Apply {
  const active = command.fault !== undefined;
  const fault = findFault(
    listFaults(simulation.rig, simulation.axes),
    command.fault ?? command.clear ?? '',
    command.on,
  );
  if (active) fault.check?.(simulation.state, command.amount);
  return (now) => {
    note(
      simulation,
      active ? 'fault-injected' : 'fault-cleared',
      `${fault.name} on ${fault.on} ${active ? 'begins' : 'ends'}`,
    );
    fault.apply(simulation.state, active, command.amount);
    followUp(simulation, now, command.for, { clear: fault.name, on: fault.on });
  };
}

const PREPARE: Record<Action, Prepare> = {
  set: (simulation, { set = {} }) => {
    const parameters = changeParameters(simulation.definition.twin, simulation.state.parameters, set);
    const rig = buildRig(simulation.definition, parameters);
    const wiring = ({ axes, masters }: typeof rig): string =>
      JSON.stringify(
        [axes, masters]
          .map((each) => each.map(({ countsPerUnit }) => countsPerUnit))
          .concat([axes.map(({ number }) => number), masters.map(({ start }) => start)]),
      );
    if (wiring(rig) !== wiring(simulation.rig))
      throw new InputError('a resolution, an axis number or a starting position cannot change during a run');
    return () => {
      simulation.refit(parameters, rig);
      for (const [name, value] of Object.entries(set)) note(simulation, 'parameter', `${name} is set to ${value}`);
    };
  },
  variables: (simulation, { variables = {} }) => {
    const setters = Object.entries(variables).map(([name, value]) => [simulation.variableSetter(name), value] as const);
    return () => {
      for (const [set, value] of setters) set(value);
    };
  },
  speed: (simulation, { speed = 0, on, over }) => {
    const lines = linesFor(simulation, on);
    if (Math.abs(speed) > 1e9) throw new InputError('a speed is at most 1e9 units a second');
    return () => {
      for (const index of lines) {
        simulation.state.masters[index].velocity = speed * simulation.rig.masters[index].countsPerUnit;
        steer(simulation, index, over);
      }
      note(simulation, 'line-speed', `the line heads for ${speed} ${simulation.rig.twin.unit}/s`);
    };
  },
  stop: stopOrStart,
  start: stopOrStart,
  inputs: (simulation, { inputs = {} }) => {
    for (const port of Object.keys(inputs)) checkFreeInput(simulation, port);
    return (now) => {
      for (const [port, level] of Object.entries(inputs)) setInput(simulation, port, Number(level), now);
    };
  },
  pulse: (simulation, { pulse = '', for: length = PULSE_LENGTH }) => {
    checkFreeInput(simulation, pulse);
    return (now) => {
      setInput(simulation, pulse, 1, now);
      followUp(simulation, now, length, { inputs: { [pulse]: 0 } });
    };
  },
  send: ({ machine }, { send = '' }) => {
    machine.checkSent(send);
    return () => machine.send(send);
  },
  fault: faultOrClear,
  clear: faultOrClear,
};

/** Throws an `InputError` if this twin cannot take the command. */
export function prepareCommand(simulation: Simulation, command: Command): Apply {
  const action = ACTIONS.find((each) => command[each] !== undefined);
  if (!action) throw new InputError(`a command needs one of ${ACTIONS.join(', ')}`);
  const endsLater = action === 'pulse' || command.for !== undefined;
  if (endsLater && simulation.state.followUps.length >= MOST_FOLLOW_UPS)
    throw new InputError(`${MOST_FOLLOW_UPS} pulses, stops and faults have yet to end`);
  return PREPARE[action](simulation, command);
}
