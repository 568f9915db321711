import { describe, expect, it } from 'vitest';
import { bareDefinition } from '../../../src/twin/load/load-target.js';
import { resultOf } from '../../../src/twin/result.js';
import { Simulation } from '../../../src/twin/simulation.js';
import { commandAt, follow, messagesOf, printed, run, speedAt, until } from './run.js';

const GEARED = 'A1.MasterSource = A1.Pext\nA1.Slave = Gear';
const RATES = 'A1.Acc = 2000 : A1.Dec = 1000 : A1.DMax = 4000 : A1.VCruise = 200';
/** Axis 1 follows 1000 counts a second. It engages at power-up and trails by a tick, so it is at 1000 t - 2. */
const atSpeed = (text, seconds = 3, more = {}) =>
  run(`${RATES}\n${GEARED}\n${until(1)}\n${text}`, { seconds, ports: { enc1: (t) => 1000 * t }, ...more });

describe('master sources', () => {
  it.each([
    [1, 2, 'PCmd', 0],
    [1, 2, 'PositionFeedback', 1],
    [2, 1, 'PositionCommand', 1],
    [2, 1, 'Pfb', 2],
  ])('axis %i leads axis %i by its %s, %i ticks late', (master, follower, source, ticks) => {
    const result = run(`A${follower}.MasterSource = A${master}.${source} : A${follower}.Slave = Gear
      A${master}.Simulated = On : Sleep 10 : Jog A${master} 500`);
    for (const time of [0.03, 0.5])
      expect(commandAt(result, follower, time)).toEqual(commandAt(result, master, time - ticks * 0.002));
    expect(speedAt(result, follower, 0.5)).toBe(500);
  });

  it.each([
    [1, 2, 1],
    [2, 2, 1],
    [3, 2, 2],
  ])("axis %i's encoder leads axis %i, %i ticks late", (master, follower, ticks) => {
    const ports = { [`enc${master}`]: (t) => 5000 * Math.max(0, t - 0.1) };
    const result = run(`A${follower}.MasterSource = A${master}.Pext : A${follower}.Slave = Gear`, { ports });
    expect(commandAt(result, follower, 1)).toEqual([4500 - 10 * ticks]);
  });

  it('gives a pulse a cycle from the clock', () => {
    expect(speedAt(run('A1.MasterSource = TimePulse : A1.GearRatio = 0.25 : A1.Slave = Gear'), 1, 1)).toBe(125);
  });

  it("follows a lagging drive's feedback or its command, and a simulated axis has no lag", () => {
    const twin = { axes: { lead: { number: 1, countsPerUnit: 1, drive: { type: 'servo', lagSeconds: 0.03 } } } };
    const text = `A2.MasterSource = A1.Pcmd : A2.Slave = Gear : A3.MasterSource = A1.Pfb : A3.Slave = Gear
      Sleep 10 : Jog A1 1000`;
    const gap = ({ at }) => at(1).axes[1].command - at(1).axes[2].command;
    expect(gap(run(text, { twin }))).toBeCloseTo(32, 6);
    expect(gap(run(`A1.Simulated = On\n${text}`, { twin }))).toBeCloseTo(2, 6);
    // Back on its drive, it trails by 30 ms more.
    expect(gap(run(`A1.Simulated = On : A1.Simulated = Off\n${text}`, { twin }))).toBeCloseTo(32, 6);
  });

  it.each([
    { type: 'servo', lagSeconds: '$size' },
    {
      type: 'motor',
      countsPerTurn: 4000,
      inertia: '$size',
      maxTorque: 0.01,
      filter: { type: 'pid', p: 10, i: 0, d: 0 },
    },
  ])("keeps a $type set aside when the twin's parameters change", (drive) => {
    const text = 'A1.Simulated = On : Jog A1 1000 : Sleep 200 : Print A1.PE';
    const definition = bareDefinition({ dialect: 'softmc', file: 'p.prg', text, files: {} });
    const twin = { parameters: { size: { default: 0.03 } }, axes: { lead: { number: 1, countsPerUnit: 1, drive } } };
    Object.assign(definition.twin.data as object, twin);
    const scenario = { file: 's.yaml', data: { twin: 'p', events: [{ at: '0.1s', set: { size: 0.05 } }] } };
    const simulation = new Simulation({ ...definition, scenario, parameters: { size: 0.03 } });
    while (simulation.tick < 100) simulation.step();
    expect(printed(resultOf(simulation))).toEqual(['0']);
  });
});

describe('gearing', () => {
  it('keeps the offset at engaging, both ways, with a signed ratio that changes on the way', () => {
    const text = `${until(1)}\nA1.GearRatio = -2/7\n${GEARED}\n${until(3)}\nA1.GearRatio = 0\n${until(4)}\nA1.GearRatio = 3`;
    expect(follow(text, [500, 7500, -200, 0, 10]).rests).toEqual([0, -2000, 200, 200, 230]);
  });

  it('is in the units of each axis', () => {
    // 600 counts are 30 units of the master, 15 of the follower, and 1500 of its counts.
    const text = `A1.PFac = 100 : A1.PExtFac = 20 : A1.GearRatio = 0.5\n${GEARED}\n${until(1)}\n? A1.Pext; " "; A1.Pcmd`;
    const result = follow(text, [600]);
    expect([result.rests, printed(result)]).toEqual([[1500], ['30 15']]);
  });

  it('adds an incremental move, which alone feels the override', () => {
    const result = atSpeed('A1.VOrd = 50\nMove A1 100 Absolute = 0');
    expect(speedAt(result, 1, 1.5)).toBe(1100);
    expect(commandAt(result, 1, 1, 3)).toEqual([998, 3098]);
  });

  it("follows the master's override", () => {
    const result = run('A2.MasterSource = A1.Pcmd : A2.Slave = Gear : Jog A1 800 : Sleep 200 : A1.VOrd = 25');
    expect(speedAt(result, 2, 1)).toBe(200);
  });

  it.each(['Stop A1', 'A1.Slave = Off'])('brakes at DMax on %s', (statement) => {
    // 1000² / (2 × 4000) is 125.
    const result = atSpeed(`${statement}\nPrint A1.Slave\nWaitForMotion A1\nPrint A1.IsMoving`);
    expect(commandAt(result, 1, 1.1, 3)).toEqual([998 + 100 - 20, 998 + 125]);
    expect(printed(result)).toEqual(['0', '0']);
  });

  it('lets an incremental move finish after a Stop at the end of motion', () => {
    expect(commandAt(atSpeed('Move A1 100\nStop A1 StopType = EndMotion'), 1, 3)).toEqual([998 + 125 + 100]);
  });

  it('stops an incremental move too', () => {
    // The move has gone 10 + 80 counts, and brakes from 200 in 5.
    expect(commandAt(atSpeed('Move A1 1000\nSleep 500\nStop A1'), 1, 3)).toEqual([1498 + 125 + 95]);
  });

  it('makes an absolute move once it has let go', () => {
    expect(commandAt(atSpeed('Stop A1\nMove A1 1000 Abs = 1'), 1, 3)).toEqual([1000]);
  });

  it('gives up its master while it still brakes', () => {
    const result = atSpeed('A1.Slave = Off\nA1.MasterSource = None\nPrint A1.MasterSource');
    expect([commandAt(result, 1, 3), printed(result), messagesOf(result)]).toEqual([[998 + 125], ['NONE'], []]);
  });

  it('holds a jog until a Stop is over', () => {
    // The stop takes 0.3125 s and 156.25 counts. The jog has the 1.686 s from the next tick, less 10 counts of ramp.
    const [end] = commandAt(atSpeed('A1.DMax = 3200\nStop A1\nJog A1 200'), 1, 3);
    expect(end).toBeCloseTo(998 + 156.25 + 1.686 * 200 - 10, 5);
  });

  it('gives a MasterGearRatio with no axis to the only follower', () => {
    expect(follow(`MasterGearRatio = 1/7\n${GEARED}`, [700]).rests).toEqual([100]);
    expect(() => run(`MasterGearRatio = 2\n${GEARED}\nA2.MasterSource = A1.Pcmd`)).toThrow('name its axis');
  });

  it('hands its velocity to a jog', () => {
    const result = atSpeed('Jog A1 400\nPrint A1.Slave');
    // It sheds 600 at Dec: 0.6 s and 420 counts.
    expect(commandAt(result, 1, 1.6, 3)).toEqual([998 + 420, 998 + 420 + 560]);
    expect(printed(result)).toEqual(['0']);
  });

  it('holds a jog for the incremental move, unless it is immediate', () => {
    const speed = (type) => speedAt(atSpeed(`Move A1 400\nJog A1 50 StartType = ${type}`, 4), 1, 2.5);
    expect([speed('GCom'), speed('Immed')]).toEqual([200, 50]);
  });

  it('stays geared while disabled, and catches up on enabling', () => {
    const result = atSpeed('A1.En = Off\nSleep 500\nPrint A1.Slave\nA1.En = On');
    expect(commandAt(result, 1, 1.4, 2)).toEqual([998, 1998]);
    expect(printed(result)).toEqual(['1']);
  });

  it('faults if enabled further from its command than PEMax', () => {
    const result = atSpeed('A1.PEMax = 499\nA1.En = Off\nSleep 500\nA1.En = On\nSleep 10\nPrint A1.En');
    expect(result.events.filter(({ type }) => type === 'position-error')).toHaveLength(1);
    expect([commandAt(result, 1, 3), printed(result)]).toEqual([[998], ['0']]);
  });

  it.each([
    [`${GEARED}\nMove A1 5 Absolute = On`, 3, /absolute move/],
    [`Move A1 500\n${GEARED}`, 3, /gearing during a move/],
    [`${GEARED}\nA1.Slave = Cam`, 3, /camming during gearing/],
    ['A1.Slave = Gear', 1, /no MasterSource/],
    ['A1.MasterSource = A1.Pcmd', 1, /its own master/],
  ])('lists an error for %j', (text, line, message) => {
    expect(run(text).errors).toMatchObject([{ line, message: expect.stringMatching(message) }]);
  });
});

describe('timed motion', () => {
  it('starts a second jog at once, or after the first has had its time', () => {
    const jogs = (type) =>
      run(`A1.StartType = ${type}\nJog A1 30 TimeJog = 1000\nSleep 400\nJog A1 70`, { seconds: 2 });
    expect([0.3, 0.9, 2].map((time) => speedAt(jogs('Immediate'), 1, time))).toEqual([30, 70, 70]);
    expect([0.3, 0.9, 2].map((time) => speedAt(jogs('GCom'), 1, time))).toEqual([30, 30, 70]);
  });

  it('queues moves, and finishes a stopped one on Proceed', () => {
    const text = `${RATES}\nMove A1 100\nMove A1 -30\n${until(0.3)}\nPrint A1.PToGo\nStop A1\nSleep 200\nProceed A1`;
    const result = run(text, { seconds: 2 });
    // After 0.3 s it has gone 10 + 0.2 × 200.
    expect(Number(printed(result)[0])).toBeCloseTo(50, 9);
    expect(commandAt(result, 1, 2)).toEqual([70]);
  });

  it('wraps what a rotary axis reads, and not what its follower sees', () => {
    const result = run(`A1.PRolloverEn = 1 : A1.PRollover = 360 : A2.MasterSource = A1.Pcmd : A2.Slave = Gear
      Move A1 800 : WaitForMotion A1 : Print A1.Pcmd; " "; A2.Pcmd`);
    expect(printed(result)).toEqual(['80 800']);
  });
});

it('keeps a minimum speed through a simulated master', () => {
  const text = `A1.AxisName = Line : A2.AxisName = Ghost : A3.AxisName = Pump
    Program
      Ghost.Simulated = On : Ghost.MasterSource = Line.Pcmd
      Pump.MasterSource = Ghost.Pcmd : Pump.GearRatio = 2 : Pump.Slave = Gear
      OnEvent Slow Line.VCmd < 250
        Jog Ghost 250
      End OnEvent
      OnEvent Fast Line.VCmd >= 250
        Ghost.Slave = Gear
      End OnEvent
      EventOn Slow : EventOn Fast
      Line.Acc = 4000 : Line.Dec = 4000
      Sleep 500 : Jog Line 900 : Sleep 1000 : Jog Line 0 : Sleep 1000 : Jog Line 600
      While 1 : Sleep 50 : End While
    End Program`;
  const result = run(text, { seconds: 3 });
  expect(messagesOf(result)).toEqual([]);
  expect([0.4, 1.4, 2.4, 3].map((time) => speedAt(result, 3, time))).toEqual([500, 1800, 500, 1200]);
  // The event is seen a tick late at most, in which the line loses 8 counts a second.
  for (let tick = 10; tick <= 1500; tick++) expect(speedAt(result, 3, tick / 500)).toBeGreaterThanOrEqual(2 * 242);
});
