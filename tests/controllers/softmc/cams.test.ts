import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lineshaft, scratch } from '../../support/cli.js';
import { commandAt, compile, follow, legs, messagesOf, printed, run, speedAt, table, until } from './run.js';

const pairs = (text) => text.split(' ').map((pair) => pair.split(',').map(Number));
const UNEVEN = table('Lift', pairs('0,0 40,100 50,90 200,30'));
const line = (name, length, rise) => table(name, pairs(`0,0 ${length},${rise}`));
const engage = (name) => `A1.MasterSource = A1.Pext : A1.FirstCam = ${name} : A1.DMax = 1e15 : A1.Slave = Cam`;

describe('tables', () => {
  it('interpolates uneven rows, with net motion both ways', () => {
    const { rests } = follow(`${UNEVEN}\nLift.Cycles = -1\n${engage('Lift')}`, [20, 45, 125, 620, -75, 0]);
    expect(rests).toEqual([50, 95, 60, 3 * 30 + 50, -30 + 60, 0]);
  });

  it('starts from where both axes stand, at the offset', () => {
    const text = `${table('Far', pairs('100,7 200,57 300,7'))}\nMove A1 -20\n${until(1)}\nA1.FirstCamOffset = 150`;
    expect(follow(`${text}\n${engage('Far')}`, [900, 950, 1040]).rests).toEqual([-20, 5, -40]);
  });

  it('needs an offset within the table', () => {
    const result = run(`${table('Far', pairs('100,7 200,57'))}\n${engage('Far')}`);
    expect(messagesOf(result)).toEqual([expect.stringMatching(/outside .* 100 to 200; set FirstCamOffset/)]);
  });

  it('scales the master by a signed ratio, which can change with no jump', () => {
    const text = `${UNEVEN}\nLift.Cycle = -1 : A1.GearRatio = 1/3\n${engage('Lift')}\n${until(1)}\nA1.GearRatio = -2`;
    expect(follow(text, [120, 120, 130]).rests).toEqual([100, 100, 50]);
  });

  it('adds an incremental move', () => {
    expect(follow(`${UNEVEN}\n${engage('Lift')}\nMove A1 7`, [20, 50]).rests).toEqual([57, 97]);
  });

  it('refuses a table that turns back, with its row', () => {
    const result = run(`${table('Bad', pairs('0,0 10,1 30,2 20,3'))}\n${engage('Bad')}`);
    expect(result.errors).toMatchObject([{ line: 7, message: expect.stringMatching(/^Bad row 4: /) }]);
    const files = { 'bad.csv': '0,0\n10,1\n10,2\n' };
    expect(() => compile('Common Shared C As Cam\nLoadCamData bad.cam C', files)).toThrow(/bad\.csv.*3.*row 3/);
  });

  it('stores a table and loads it into another cam', () => {
    const text = `${UNEVEN}\nCommon Shared Copy As Cam\nStoreCamData Keep.cam Lift\nDeleteCam Lift\nLoadCamData KEEP.CAM Copy`;
    expect(follow(`${text}\n${engage('Copy')}`, [125]).rests).toEqual([60]);
  });

  it('does not delete a cam that is in use', () => {
    expect(messagesOf(run(`${UNEVEN}\n${engage('Lift')}\nDeleteCam Lift`))).toEqual(['Lift is in use']);
  });

  it('runs fifth-order segments', () => {
    // From rest to rest it is 10 x³ - 15 x⁴ + 6 x⁵, which is 106/1024 at a quarter.
    const text = `${line('Rise', 400, 1024)}\nRise.Interpolation = Quintic : Rise.Periodic = Off\n${engage('Rise')}`;
    expect(follow(text, [100, 200, 300]).rests).toEqual([106, 512, 918]);
  });

  it('reports where it is', () => {
    const reads = 'Print A1.ActiveCam, Lift.CamCycle, A1.CamIndex, Lift.MasterData[CamIndex], Lift.SlaveData[CamIndex]';
    const text = `${UNEVEN}\nLift.Cycles = 4\n${engage('Lift')}\n${until(1)}\n${reads}\n${until(2)}\n${reads}`;
    expect(printed(follow(text, [445, 260]))).toEqual(['Lift\t2\t2\t40\t100', 'Lift\t1\t3\t50\t90']);
    expect(() => compile(`${UNEVEN}\nLift.CamIndex = 1`)).toThrow('can be read but not set');
  });
});

describe('cycles and links', () => {
  const THREE = `${line('Back', 50, -5)}\n${line('Mid', 100, 10)}\n${line('Fore', 200, 1000)}
    Mid.Cycles = 2 : Mid.Next = Fore : Mid.Previous = Back : Back.Cycles = 3 : Back.Next = Mid`;

  it('goes on to Next and back to Previous, after the cycles of each', () => {
    const { rests } = follow(`${THREE} : Fore.Previous = Mid\n${engage('Mid')}`, [150, 300, 50, -120, 0]);
    expect(rests).toEqual([15, 520, 5, 12, 0]);
  });

  it('takes no link while the master only touches the end', () => {
    expect(follow(`${THREE}\n${engage('Mid')}`, [200, 50]).rests).toEqual([20, 5]);
  });

  it('runs a decreasing table forwards as the master falls', () => {
    const text = `${table('Down', pairs('0,0 -40,100 -100,40'))}\n${table('Last', pairs('0,0 -1000,10'))}
      ${line('Before', 10, 1)}\nDown.Cycles = 2 : Down.Next = Last : Last.Previous = Down : Down.Previous = Before
      ${engage('Down')}\n${until(2)}\nPrint Down.CamCycle, Down.CamIndex`;
    const result = follow(text, [-20, -170, -700, -20, 5]);
    expect(result.rests).toEqual([50, 40 + 70, 80 + 5, 50, 0.5]);
    expect(printed(result)).toEqual(['1\t2']);
  });

  it('changes table at the end of the present cycle', () => {
    const text = `${line('Old', 100, 10)}\n${line('New', 50, 1)}\nOld.Cycle = -1 : Old.Next = New : New.Cycle = -1
      ${engage('Old')}\n${until(1)}\nNew.SlaveData[2] = 500\nOld.Cycle = 1`;
    expect(follow(text, [730, 790, 925]).rests).toEqual([73, 79, 80 + 1250]);
  });

  it('lets go past the last cycle, and brakes at DMax', () => {
    const text = `${line('Run', 300, 600)}\nRun.Cycles = 2\n${engage('Run')} : A1.DMax = 10000\n${until(1)}\nPrint A1.Slave`;
    const result = run(text, { ports: { enc1: (t) => 1000 * t } });
    // 2000² / (2 × 10000) is 200.
    expect([commandAt(result, 1, 1), printed(result)]).toEqual([[1200 + 200], ['0']]);
    expect(result.events.filter(({ type }) => type === 'cam-end')).toHaveLength(1);
  });

  it('says why a link leads nowhere', () => {
    const text = `${line('Good', 10, 10)}\n${table('Bad', pairs('0,0 5,1 5,2'))}\nGood.Next = Bad\n${engage('Good')}`;
    expect(messagesOf(follow(text, [30]))).toEqual([expect.stringMatching(/^Bad row 3/)]);
  });

  it('ends where it began after a million cycles forward and back', () => {
    const text = `${table('Odd', pairs('0,0 0.3,0.9 0.7,0.1'))}\nOdd.Cycles = -1 : A1.GearRatio = 1/3\n${engage('Odd')}`;
    const result = follow(text, [2_100_000, 0]);
    expect(result.rests[0]).toBe(100_000);
    expect(result.axis(1, 2).command).toBe(0);
  });
});

describe('leaving a cam', () => {
  const atSpeed = (text) =>
    run(
      `${line('Run', 100, 100)}\nRun.Cycles = -1\n${engage('Run')}
      A1.Acc = 500 : A1.Dec = 2000 : A1.DMax = 4000\n${until(1)}\n${text}`,
      { seconds: 3, ports: { enc1: (t) => 1000 * t } },
    );

  it('sums the dying cam and a starting jog', () => {
    const result = atSpeed('Jog A1 300');
    // In 0.2 s the cam gives 200 - 40 and the jog 10. In all, the cam gives 250 and the jog 600 - 90.
    expect(commandAt(result, 1, 1.2, 3)).toEqual([998 + 170, 998 + 250 + 510]);
    expect(speedAt(result, 1, 3)).toBe(300);
  });

  it('cannot start again during a Stop', () => {
    const result = atSpeed('Stop A1\nA1.Slave = Cam');
    expect(messagesOf(result)).toEqual(['A1 cannot start camming during a Stop']);
    expect(commandAt(result, 1, 3)).toEqual([998 + 125]);
  });

  it('goes on while the drive is off', () => {
    expect(commandAt(atSpeed('A1.En = 0\nSleep 750\nA1.En = 1'), 1, 1.5, 3)).toEqual([998, 2998]);
  });
});

describe('recording', () => {
  it('goes on from a snapshot taken in mid-cam, inside a Sub that an event called', () => {
    const text = `${UNEVEN}\n${line('Then', 70, 9)}\nLift.Cycles = 2 : Lift.Next = Then : Then.Cycles = -1
      Dim Shared Total As Double\n${engage('Lift')}
      OnEvent Passed A1.Pext > 100
        Call Nudge(Total)
      End OnEvent
      EventOn Passed
      While 1 : End While
      Sub Nudge(Sum As Double)
        Dim I As Long
        For I = 1 To 4 : Move A1 I : Sleep 60 : Sum = Sum + I : Next
      End Sub`;
    const ports = { enc1: legs(750) };
    const whole = run(text, { ports });
    const state = JSON.parse(JSON.stringify(run(text, { ports, seconds: 0.25 }).simulation.state));
    const rest = run(text, { ports, state });
    expect([rest.hash, rest.variables.Total]).toEqual([whole.hash, 10]);
    expect(commandAt(whole, 1, 1)).toEqual([60 + 45 + 10]);
  });

  it('verifies and resumes a journal whose program, configuration and table are gone', async () => {
    const files = {
      'CONFIG.PRG': 'Common Shared Wave As Cam\nProgram\nA2.AxisName = Ram\nEnd Program\n',
      'Stroke.CSV': 'master;slave\r\n0;0\r\n10;2,5\r\n50;4\r\n',
      'press.prg': `Common Shared Reached As Double\nProgram\nLoadCamData stroke.cam Wave\nWave.Cycles = -1
        Ram.FirstCam = Wave : Ram.MasterSource = A1.Pcmd : Ram.Slave = Cam
        Move A1 260 : WaitForMotion A1 : Reached = Ram.Pcmd\nEnd Program\n`,
    };
    const cwd = scratch(files);
    const first = await lineshaft('run press.prg --dialect softmc --for 1s --journal j --json'.split(' '), { cwd });
    expect(first.json.variables.Reached).toBe(5 * 4 + 2.5);
    for (const name of Object.keys(files)) rmSync(join(cwd, name));
    for (const flags of [['--verify'], ['--from', '0.1s']]) {
      const again = await lineshaft(['replay', 'j', ...flags, '--json'], { cwd });
      expect([again.status, again.json.hash]).toEqual([0, first.json.hash]);
    }
  });

  it('forks and sweeps a journal with another parameter once its table is gone', async () => {
    const files = {
      'twin.yaml': `version: 1\nname: press\nduration: 1s\nparameters: { travel: { default: 260 } }
program: { dialect: softmc, file: press.prg, variables: { Travel: $travel } }\n`,
      'stroke.csv': '0,0\n10,2.5\n50,4\n',
      'press.prg': `Dim Shared Travel, Reached As Double\nLoadCamData stroke.cam Wave\nWave.Cycles = -1\nSleep 200
        A2.FirstCam = Wave : A2.MasterSource = A1.Pcmd : A2.Slave = Cam
        Move A1 Travel : WaitForMotion A1 : Reached = A2.Pcmd\n`,
    };
    const cwd = scratch(files);
    const json = async (words) => (await lineshaft(`${words} --json`.split(' '), { cwd })).json;
    await json('run twin.yaml --journal j');
    for (const name of Object.keys(files)) rmSync(join(cwd, name));
    const fork = await json('replay j --from 0.1s --set travel=100');
    expect(fork.variables.Reached).toBe(8);
    const { rows } = await json('sweep j --from 0.1s --vary travel=100,200 --threads 1');
    expect(rows).toMatchObject([100, 200].map((travel) => ({ set: { travel }, passed: true })));
  });
});
