import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { sampleTick } from '../../src/twin/observe.js';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

const TWIN = `name: shear
unit: mm
parameters:
  speed: 500
  length: { default: 1000, min: 100 }
masters:
  strip: { type: encoder, port: enc2, countsPerUnit: 10, speed: $speed }
plant:
  - type: knife
    stock: strip
    output: out1
    delaySeconds: 0.05
    length: $length
    tolerance: 5
program:
  dialect: 6k
  file: shear.6k
  variables: { VAR1: $length * 10 }
`;
const PROGRAM = 'FOLMAS21\nFMCLEN(VAR1)\nFMCNEW1\nL\nWAIT(1PMAS>=VAR1)\nOUT.1-1\nT0.02\nOUT.1-0\nLN\n';

function line(scenario = '', twin = TWIN, program = PROGRAM) {
  const folder = scratch({ 'twin.yaml': twin, 'shear.6k': program, 'story.yaml': `twin: twin.yaml\n${scenario}` });
  return join(folder, 'story.yaml');
}

describe('a line made of the plant parts', () => {
  test('a knife 50 ms late cuts 1,050 mm when the line goes from 500 to 1,500 mm/s', () => {
    const { parts } = runTwin(line('events: [{ at: 5s, speed: 1500 }]'), { seconds: 6.2 });
    expect(parts.map(({ value }) => Math.round(value / 5) * 5)).toEqual([1000, 1050, 1000]);
    expect(parts.map(({ good }) => good)).toEqual([true, false, true]);
  });

  test('a stop ramps down, waits, and ramps up again', () => {
    const { simulation } = runTwin(line('events: [{ at: 1s, stop: true, over: 1s, for: 3s }]'), { seconds: 6 });
    // 1 s at speed, half of each 1 s ramp, and 1 s at speed.
    expect(sampleTick(simulation).masters[0]).toMatchObject({ travel: expect.closeTo(1500, 6), speed: 500 });
  });

  test('an encoder that loses its signal for 0.2 s makes one part 100 mm too long', () => {
    const { parts } = runTwin(line('events: [{ at: 2.5s, fault: signal-loss, for: 0.2s }]'), { seconds: 7 });
    expect(parts.map(({ error }) => Math.round(error))).toEqual([100, 0]);
  });

  test('a pulse is latched at its own time, between ticks', () => {
    const program = 'FOLMAS21 : INFNC2-H : 1TRGFNBx1';
    const { axes } = runTwin(line('events: [{ at: 1.0006s, pulse: in2 }]', TWIN, program), { seconds: 2 });
    expect(axes[0].cyclePosition).toBe(10000 - 5003);
  });

  test('statements and variables reach the running controller', () => {
    const events = 'events: [{ at: 1s, variables: { VAR7: 4 } }, { at: 2s, send: "VAR8=VAR7*3" }]';
    expect(runTwin(line(events), { seconds: 3 }).variables).toMatchObject({ VAR7: 4, VAR8: 12 });
  });

  test('the state is plain data: a copy through JSON carries on to the same hash', () => {
    const file = line('events: [{ at: 1s, stop: true, for: 2s }, { at: 4s, set: { speed: 700 } }]');
    const state = JSON.parse(JSON.stringify(runTwin(file, { seconds: 2 }).simulation.state));
    const resumed = new Simulation(loadTarget(file).definition, { state });
    while (resumed.tick < 5000) resumed.step();
    expect(resumed.state).toEqual(JSON.parse(JSON.stringify(runTwin(file, { seconds: 10 }).simulation.state)));
  });
});

describe('a fault names its file, line and cause', () => {
  test.each([
    [
      'tolerance: 5',
      'tolerence: 5',
      /twin.yaml:14: plant\[1\].tolerence: is not a known key; the nearest is tolerance/,
    ],
    ['tolerance: 5', 'tolerance: 0,5', /twin.yaml:14: plant\[1\].tolerance: needs a number, not "0,5"/],
    ['tolerance: 5', 'tolerance: -1', /twin.yaml:14: .*must be more than 0/],
    ['type: knife', 'type: axe', /twin.yaml:9: .*must be one of .*knife/],
    ['stock: strip', 'stock: strap', /twin.yaml:10: .*strap; the nearest is strip/],
    ['length: $length', 'length: $lenght', /twin.yaml:13: .*no parameter lenght; the nearest is length/],
    ['length: $length', 'length: $length +', /twin.yaml:13: .*cannot read the formula/],
    ['name: shear', 'name: a/b', /twin.yaml:1: name: .*topics/],
    ['unit: mm', 'unit: mm\nunit: in', /twin.yaml:3: not valid YAML/],
    ['  speed: 500', '\tspeed: 500', /twin.yaml:4: not valid YAML: Tabs/],
    ['default: 1000', 'default: 10', /twin.yaml:5: .*at least 100/],
    ['dialect: 6k', 'dialect: 7k', /twin.yaml:16: .*no dialect "7k"/],
    ['file: shear.6k', 'file: gone.6k', /twin.yaml:17: .*no file .*gone.6k/],
    ['VAR1:', 'Q1:', /twin.yaml:18: .*no variable Q1/],
    ['name: shear', 'version: 2\nname: shear', /twin.yaml:1: version: this release reads version 1/],
  ])('in a twin: %s as %j', (right, wrong, message) => {
    expect(() => loadTarget(line('', TWIN.replace(right, wrong)))).toThrow(message);
  });

  test.each([
    ['events:\n  - { at: 5, stop: true }', /story.yaml:3: events\[1\].at: needs a time with its unit/],
    ['events:\n  - { at: 5s }', /story.yaml:3: .*exactly one of/],
    ['events:\n  - { at: 5s, speed: 1, for: 1s }', /story.yaml:3: .*for: goes with/],
    ['events:\n  - { at: 5s, set: { sped: 1 } }', /story.yaml:3: .*the nearest is speed/],
    ['events:\n  - { at: 5s, fault: drives }', /story.yaml:3: .*the nearest is drive/],
    ['events:\n  - { at: 5s, send: FOLMASS21 }', /story.yaml:3: /],
    ['expect:\n  reject: 0', /story.yaml:3: .*the nearest is rejects/],
    ['set:\n  length: 5', /story.yaml:3: .*at least 100/],
  ])('in a scenario: %j', (scenario, message) => {
    expect(() => loadTarget(line(scenario))).toThrow(message);
  });

  test('in a program', () => {
    expect(() => loadTarget(line('', TWIN, 'MC1\nFOLMS21\n'))).toThrow(/shear.6k:2: .*FOLMAS/);
  });
});

test('a password in a scenario is refused and not repeated', () => {
  const folder = scratch({ 's.yaml': 'twin: cut-to-length\ntrace:\n  file: http://me:hunter2@127.0.0.1:1/plant\n' });
  expect(() => runTwin(`${folder}/s.yaml`)).toThrow(/^(?!.*hunter2).*s.yaml:3: trace.file: .*takes no password/);
});
