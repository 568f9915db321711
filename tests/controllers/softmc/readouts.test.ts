import { describe, expect, it } from 'vitest';
import { commandAt, follow, printed, run, table, until } from './run.js';

describe.each([1, -1])('CamCycle, with a master column in the direction %i', (sign) => {
  const rows = [0, 100, 400].map((master, i) => [sign * master, i * 10]);
  const engage = `${table('Lift', rows)}\nLift.Cycle = 2 : A1.FirstCam = Lift : A1.MasterSource = A1.PExt : A1.Slave = Cam`;
  const readAt = (...stops) => {
    const reads = stops.map((_, i) => `${until(i + 0.9)}\nPrint A1.CamCycle; Lift.CamCycle; A1.Slave`);
    const signed = stops.map((stop) => sign * stop);
    return printed(follow([engage, ...reads].join('\n'), signed));
  };

  it('counts a cycle at its last row, and reaches Cycle when the cam ends', () => {
    expect(readAt(399, 400, 799, 800, 900)).toEqual(['002', '112', '112', '222', '220']);
  });

  it('is 0 once the master has backed out', () => {
    expect(readAt(500, -10)).toEqual(['112', '000']);
  });
});

it('reads ten tenths of a turn as a whole one, so that an absolute move goes on from 0', () => {
  const result = run(`Dim i As Long
    A1.PFac = 4096 / 360 : A1.PRolloverEn = On : A1.VCruise = 3600
    For i = 1 To 10 : Move A1 36 : Next
    WaitForMotion A1 : Print A1.PCmd
    Move A1 90 Abs = On`);
  expect(printed(result)).toEqual(['0']);
  expect(commandAt(result, 1, 1)).toEqual([4096 * 1.25]);
});

it("gives an external encoder's velocity in its position units, or by its own factor", () => {
  const text = `Sys.NAxes = 2 : A2.PExtFac = 2000 : Sleep 10 : Print A2.VExt
    A2.VExtFac = 2000 / 60000 : Print Round(A2.VelocityExternal)`;
  const result = run(text, { seconds: 0.02, ports: { enc2: (seconds) => -10_000 * seconds } });
  expect(printed(result)).toEqual(['-5', '-300']);
});
