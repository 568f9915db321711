/** One program against a moving master, with input edges and sent statements, and all that must hold of it. */
import assert from 'node:assert/strict';
import { runInThisContext } from 'node:vm';
import { fromExactJson, toExactJson } from '../../../src/journal/exact-json.js';
import { InputError } from '../../../src/text/input-error.js';
import { sampleTick } from '../../../src/twin/observe.js';
import { resultOf, stateHash } from '../../../src/twin/result.js';
import { startProgram } from '../../support/programs.js';
import type { Dice } from './dice.js';
import { faultOf, written } from './texts.js';

const TICKS = 200;
const MOST_REPAIRS = 6;
const MOST_STATE_CHARACTERS = 20e6;
const HANG_MILLISECONDS = 30_000;

/** A test's own timeout cannot end a loop that never yields. This can. */
export function withoutHanging<Result>(work: () => Result): Result {
  Object.assign(globalThis, { fuzzedWork: work });
  return runInThisContext('fuzzedWork()', { timeout: HANG_MILLISECONDS });
}

/** Blanks the lines that are refused until the rest compiles. Each refusal must name a line of the text. */
export function repaired(dialect: string, text: string): string | undefined {
  const lines = text.split(/\r\n|\r|\n/);
  for (let round = 0; round < MOST_REPAIRS; round++) {
    const fault = faultOf(dialect, lines.join('\n'));
    if (!fault) return lines.join('\n');
    assert(fault.file && fault.line && fault.line <= lines.length, `no place is given for: ${fault.message}`);
    for (const { line } of [fault, ...fault.others]) if (line) lines[line - 1] = '';
  }
  return undefined;
}

const MASTERS = [
  (seconds) => seconds * 20_000,
  (seconds) => seconds * -3000,
  (seconds) => Math.abs(((seconds * 10) % 2) - 1) * 5000,
  (seconds) => Math.min(seconds, 0.1) * 700,
  (seconds) => Math.floor(seconds * 8) * 1e7,
  (seconds) => 2 ** 32 + seconds * 1e9,
];

const DRIVES = [
  undefined,
  undefined,
  { type: 'servo', lagSeconds: 0.01, maxSpeed: 1e5 },
  { type: 'motor', countsPerTurn: 4000, inertia: 0.001, maxTorque: 3, filter: { type: 'pid', p: 1, i: 0, d: 50 } },
];

export interface Trial {
  dialect: string;
  text: string;
  ticks: number;
  master: number;
  twin: object;
  pulses: [string, number, number][];
  sent: [number, string][];
  snapshotTick: number;
}

/** A drill goes a line at a time, so that one refused value does not take the others with it. */
export function drillOf(dialect: string, dice: Dice): Trial {
  const ticks = 30;
  const sent = dice.several(8, () => {
    const tick = dice.below(ticks - 5);
    return written(dialect, 'drill', dice)
      .split('\n')
      .filter(Boolean)
      .map((text): [number, string] => [tick, text]);
  });
  const trial = trialOf(dialect, written(dialect, 'ready', dice), dice);
  return { ...trial, ticks, sent: sent.flat(), snapshotTick: dice.below(ticks) };
}

export function trialOf(dialect: string, text: string, dice: Dice): Trial {
  const drive = dice.pick(DRIVES);
  const travel = dice.oneIn(4) ? { min: -3000, max: 3000 } : undefined;
  const edgesOn = (port) => dice.several(3, () => 0).map((_, i) => [port, (i + dice.below(90) / 101) / 8, 0.011]);
  return {
    dialect,
    text,
    master: dice.below(MASTERS.length),
    twin: { axes: { one: { number: 1, countsPerUnit: 1, drive, travel } } },
    pulses: ['in1', 'in2', 'in3', 'reg1', 'index1'].flatMap(edgesOn) as Trial['pulses'],
    ticks: TICKS,
    sent: dice.several(20, () => [dice.below(TICKS), written(dialect, 'statement', dice)]),
    snapshotTick: dice.below(TICKS),
  };
}

function assertFinite(values: object, tick: number): void {
  for (const [name, value] of Object.entries(values))
    if (typeof value === 'number' && !Number.isFinite(value)) assert.fail(`${name} is ${value} at tick ${tick}`);
}

function advance({ simulation, step }: ReturnType<typeof startProgram>, { sent }: Trial, through: number): void {
  while (simulation.tick < through) {
    for (const [tick, send] of sent) {
      try {
        if (tick === simulation.tick) simulation.queue({ send });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    step();
    for (const axis of sampleTick(simulation).axes) assertFinite(axis, simulation.tick);
  }
}

/** Gives whether any axis moved. */
export function runTrial(trial: Trial): boolean {
  const { dialect, text, ticks, twin, pulses } = trial;
  const master = MASTERS[trial.master];
  const options = { twin, pulses, ports: { enc1: master, enc2: master, menc: master, ani1: master } };
  const whole = startProgram(dialect, text, options);
  advance(whole, trial, trial.snapshotTick);
  const snapshot = toExactJson(whole.simulation.state);
  assert(snapshot.length < MOST_STATE_CHARACTERS, `the state has grown to ${snapshot.length} characters`);
  advance(whole, trial, ticks);
  const result = resultOf(whole.simulation);
  assertFinite(result.variables, ticks);

  const resumed = startProgram(dialect, text, { ...options, state: fromExactJson(snapshot) });
  advance(resumed, trial, ticks);
  assert.equal(stateHash(resumed.simulation), result.hash, 'a restored snapshot runs differently');
  return result.axes.some(({ command }) => command !== 0);
}
