import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SOFTMC } from '../../../src/controllers/softmc/language.js';
import { AXIS_PROPERTIES } from '../../../src/controllers/softmc/properties/axis.js';
import { CAM_PROPERTIES } from '../../../src/controllers/softmc/properties/cam.js';
import { SERCOS_PROPERTIES, SYSTEM_PROPERTIES } from '../../../src/controllers/softmc/properties/system.js';
import { commandAt, compile, messagesOf, printed, run } from './run.js';

const output = (text, options = {}) => {
  const result = run(text, { seconds: 0.5, ...options });
  expect(messagesOf(result)).toEqual([]);
  return printed(result);
};

describe('expressions', () => {
  it.each([
    ['2 + 3 * 4 ^ 2', 50],
    ['-2 ^ 2', -4],
    ['7 / 2', 3.5],
    ['17 Mod 5', 2],
    ['Not 1 = 2 And 3 >= 3', 1],
    ['0xF0 BAnd &H3C BOr 1 Shl 1', 50],
    ['Int(-1.5) + Round(2.5) + Abs(-4) + Sgn(-9)', 4],
    ['Sin(Pi / 6) + Cos(Pi / 3) + Tan(Pi / 4)', 2],
    ['Atan2(1, -1) / Pi + Log(Exp(2)) + Sqrt(2.25)', 4.25],
    ['Len(Mid$("follower", 2, 3) + Str$(12))', 5],
  ])('%s is %d', (text, value) => expect(Number(output(`Print ${text}`)[0])).toBeCloseTo(value, 12));
});

describe('statements', () => {
  it('runs loops and branches in any letter case', () => {
    const text = `dim shared Squares[4] as long
      PROGRAM
        DIM i AS LONG : dim Sum as double
        for I = 4 to 1 step -1
          squares[i] = i * I   ' a comment
        NEXT i
        While i < 4
          i = i + 1
          IF i = 1 THEN
            sum = sum + 0.5
          elseif i = 2 then
            sum = sum + 100
          Else
            Let sum = sum + \\
              Squares[i]
          end if
        end while
        Do : i = i + 3 : Loop Until i > 11
        Select Case i
          Case 1 To 12 : Print "low"
          Case Is > 12 : Print "high"
        End Select
        If i = 0 Then Print "none" Else Print "some"
      end program`;
    const result = run(text);
    expect(result.variables).toMatchObject({ Sum: 125.5, i: 13, 'Squares[3]': 9 });
    expect(printed(result)).toEqual(['high', 'some']);
  });

  it('passes by reference and by value, and recurses', () => {
    const text = `Program
        Dim A As Long : Dim B As Long
        Call Bump(A, B)
        Print A; B; " "; Factorial(5)
      End Program
      Public Sub Bump(X As Long, ByVal Y As Long)
        X = X + 1 : Y = Y + 1
      End Sub
      Function Factorial(ByVal N As Long) As Long
        If N <= 1 Then Factorial = 1 Else Factorial = N * Factorial(N - 1)
      End Function`;
    expect(output(text)).toEqual(['10 120']);
  });

  it('knows renamed axes, With, short names, and arrays of cams', () => {
    const result = run(`A3.AxisName = Feed
      Common Shared Shapes[2] As Cam
      Program
        CreateCamData 2 Shapes[2]
        With Shapes[2]
          MasterData[2] = 10 : SlaveData[2] = 5 : Cycle = -1
        End With
        With FEED
          Attach
          PFac = 10 : VCruise = 500 : En = On
          Move 8 Abs = On
        End With
        With A4
          MasterSource = feed.pcmd : FirstCam = Shapes[2] : Slave = CAM
        End With
      End Program`);
    expect([...commandAt(result, 3, 1), ...commandAt(result, 4, 1)]).toEqual([80, 4]);
  });

  it('keeps the clock going through a loop with no wait', () => {
    const result = run('Dim N As Long\nMove A1 50\nWhile 1\nN = N + 1\nEnd While');
    expect(commandAt(result, 1, 1)).toEqual([50]);
    // 2000 statements at power-up and 100 a tick for 500 ticks, three to a turn.
    expect(result.variables.N).toBeCloseTo(52_000 / 3, -1);
  });

  it('reads inputs, sets outputs, and takes statements from outside', () => {
    const text =
      'Common Shared N As Long\nWhile Sys.Din.2 = 0 : Sleep 1 : End While\nSys.Dout.3 = On\nPrint Sys.Clock; " "; N; " "; Sys.Dout';
    expect(output(text, { pulses: [['in2', 0.2]], events: [{ at: '0.1s', send: 'n = 6' }] })).toEqual(['200 6 4']);
  });
});

describe('events', () => {
  it('fires each time the condition comes true, until it is off', () => {
    const text = `Dim Shared N As Long
      OnEvent Mark Sys.Din.1 = 1
        N = N + 1
        If N = 2 Then EventOff Mark
      End OnEvent
      EventOn Mark
      Sleep 900 : Print Sys.Clock`;
    const result = run(text, { pulses: [0.1, 0.3, 0.5].map((time) => ['in1', time]) });
    expect([result.variables.N, printed(result)]).toEqual([2, ['900']]);
  });

  it('runs the more urgent first', () => {
    const event = (name, priority) =>
      `OnEvent ${name} Sys.Clock > 9 Priority = ${priority}\nPrint "${name}"\nEnd OnEvent`;
    const text = `${event('Late', 5)}\n${event('Soon', 2)}\nEventOn Late : EventOn Soon : Sleep 100`;
    expect(output(text)).toEqual(['Soon', 'Late']);
  });
});

describe('run-time errors', () => {
  it('stops the task, and motion goes on', () => {
    const result = run('Dim Row[2] As Long\nMove A1 9\nRow[3] = 1\nPrint "on"');
    expect(result.errors).toMatchObject([{ line: 3, message: 'Row has no element 3: it has 2, counted from 1' }]);
    expect([printed(result), commandAt(result, 1, 1)]).toEqual([[], [9]]);
  });

  it('is caught by the nearest Try that names it, from within a Sub too', () => {
    const text = `Dim Shared Jam As Error "jammed" 20005
      Try
        Try
          Call Feed
        Catch 8001
          Print "division"
        End Try
      Catch Jam.Num
        Print Sys.Error
      End Try
      Try
        Print 1 / 0
      Catch Else
        Print Sys.ErrorNumber
      End Try
      Sub Feed
        Throw Jam
      End Sub`;
    expect(output(text)).toEqual(['jammed', '8001']);
  });

  it('goes to OnError', () => {
    const result = run('OnError\nCatch Else\nPrint "handled"\nEnd OnError\nA1.Slave = Gear\nPrint "on"');
    expect([printed(result), result.errors.length]).toEqual([['handled'], 1]);
  });
});

describe('checking', () => {
  it('says once that a variable hides a property within With', () => {
    const text = 'Dim Shared Acc As Double\nAcc = 1\nWith A1\nAcc = 5\n.Acc = Acc + 2\nEnd With\nPrint A1.Acc - Acc';
    expect(compile(text).notices).toMatchObject([{ line: 4, message: expect.stringMatching(/^Acc .* variable/) }]);
    expect(output(text).map(Number)).toEqual([2]);
  });

  it('lets ProfilerType leave the ramps to SmoothFactor', () => {
    expect(run('A1.PrfType = -1\nMove A1 50 PrfType = -1 Smooth = 0', { seconds: 1 }).axis(1, 1).command).toBe(50);
  });

  it('lists set-up that has no effect', () => {
    const text =
      'If Sercos.Phase <> 4 Then Print "down"\nSercos.CycleTime = 2000\nA1.DAdd = 3\nA1.Smooth = 0\nAttach A1';
    const listed = compile(text).notices.map(({ line, message }) => `${line} ${message.split(' ')[0]}`);
    expect(listed).toEqual(['1 Phase', '3 DriveAddress', '5 Attach']);
    expect(output(text)).toEqual([]);
  });

  it.each([
    ['Jgo A1 5', /Jgo.*Jog/],
    ['A1.GearRatoi = 2', /GearRatoi.*GearRatio/],
    ['GearRatio = 2', /A1\.GearRatio/],
    ['A1.Smooth = 50', /SmoothFactor is not modelled/],
    ['A1.Smooth = -1', /SmoothFactor is not modelled except at 0/],
    ['A1.PrfType = 1', /ProfilerType is not modelled except at 0 or -1/],
    ['A1.DecStop = 5', /DecelerationStop is not modelled.*DecelerationMax/],
    ['Print A1.PFinal', /PositionFinal is not modelled/],
    ['Move A1 5 VFinal = 3', /VelocityFinal is not modelled/],
    ['Sercos.CycleTime = 4000', /CycleTime is not modelled/],
    ['StartTask Other.prg', /StartTask is not modelled/],
    ['A1.Pfb = 0', /can be read but not set/],
    ['LoadCamData gone.cam C', /no gone\.cam/],
    ['If 1 Then', /If/],
  ])('refuses %s with its line', (statement, message) => {
    const text = `Common Shared C As Cam\n${statement}`;
    expect(() => compile(text)).toThrow(message);
    expect(() => compile(text)).toThrow(/p\.prg\D+2\b/);
  });
});

describe('its page', () => {
  const page = readFileSync(new URL('../../../docs/controllers/softmc.md', import.meta.url), 'utf8');

  it('has every statement and property', () => {
    const tables = [AXIS_PROPERTIES, CAM_PROPERTIES, SYSTEM_PROPERTIES, SERCOS_PROPERTIES];
    const properties = tables.flatMap((table) => [...table.values()].map(({ names }) => names[0]));
    const isListed = (name) => page.includes(`\`${name}\``) || page.includes(`\`${name}[`);
    expect([...Object.keys(SOFTMC.commands), ...properties].filter((name) => !isListed(name))).toEqual([]);
  });

  it('begins with a program that prints what it says', () => {
    // 1140 is three cycles of 360, which rise 10 each, and half of the first 120, which rises 50.
    expect(output(page.split(/```(?:basic)?/)[1], { seconds: 2 })).toEqual(['3 cycles, at 55']);
  });
});
