/** A small recording in each vendor's layout. */
export const text = (...lines) => `${lines.join('\n')}\n`;
export const at = (times, values) => times.map((time, i) => [time, values[i]]);

export const TITLE = [
  'Name;Infeed;',
  'File;D:\\infeed.csv;',
  'Starttime of export;133500000000000000;Freitag;08:00:00.000',
  '',
];
export const SCOPE_HEADER = [
  ...TITLE,
  'Name;belt pos;Name;eye;knife',
  'Data-Type;REAL64;Data-Type;BIT;INT32',
  'SampleTime[ms];0,5;SampleTime[ms];2;2',
  'SymbolName;MAIN.belt;SymbolName;MAIN.eye;MAIN.knife',
  'Unit;mm (Length);Unit;(None);(None)',
  '',
];
export const SCOPE = text(...SCOPE_HEADER, '0;1.5;0;0;70', '0.5;2.5;2;1;80', '1;3.5', '1.5;4.5', 'EOF');
export const SCOPE_SAMPLES = {
  'belt pos': at([0, 0.5, 1, 1.5], [1.5, 2.5, 3.5, 4.5]),
  eye: at([0, 2], [0, 1]),
  knife: at([0, 2], [70, 80]),
};
export const CODESYS = text(
  ...['[key]; [value]', 'Name; App.Trace', 'Flags; 16'],
  ...['0.Variable; Line.belt', '0.Size; 4', '0.Data; ', '; 104; 1.5', '; 108; 2.5'],
  ...['1.Variable; Line.eye', '1.Data; ', '; 100; 0', '; 110; 1'],
);
export const TIA = text(
  'Sample,X(ms) [03.02.2024 07:15:00 250 UTC],"Belt[%ID64]",Feed[mm]',
  '0,-4,16#00FF,0.5',
  '1,0,16#0100,1.25',
);
export const ROCKWELL = text(
  ...['Controller Name:,Packer', 'Sample Period:,10 ms', '', 'Header:,Date,Time,Belt.Pos,Eye[3]'],
  ...['Data,12/31/2024,23:59:59;995,1.5,0', 'Data,1/1/2025,00:00:00;005,2.5,1'],
);
export const SYSMAC = text(
  ...['"TraceType","Single"', '', '"Index","Date","ClockTime","RawTime","TraceSampID","Belt.Act.Pos:LREAL","Eye:BOOL"'],
  '"7","2025-01-01","00:00:00.00","1735689600000000001","","1.5","False"',
  '"8","2025-01-01","00:00:00.00","1735689600000500002","","2.5","True"',
);
export const pairs = (...values) => values.map((value) => `eye +1.000000 enc.pos ${value} eye +1.000000 `);
export const HALSCOPE = text('Sampling period is 500000 nSec ', '', ...pairs('+7.500000', '+8.000000', '+8.500000'));
export const HALSAMPLER = text('40 1.500000 0 ', '41 2.500000 0 ', 'overrun', '45 6.500000 1 ');

export const LAYOUTS = [
  ['TwinCAT Scope', SCOPE, SCOPE_SAMPLES],
  ['CODESYS', CODESYS, { 'Line.belt': at([4, 8], [1.5, 2.5]), 'Line.eye': at([0, 10], [0, 1]) }],
  ['Siemens TIA', TIA, { 'Belt[%ID64]': at([0, 4], [255, 256]), 'Feed[mm]': at([0, 4], [0.5, 1.25]) }],
  ['Rockwell trend', ROCKWELL, { 'Belt.Pos': at([0, 10], [1.5, 2.5]), 'Eye[3]': at([0, 10], [0, 1]) }],
  ['Omron Sysmac', SYSMAC, { 'Belt.Act.Pos': at([0, 0.500001], [1.5, 2.5]), Eye: at([0, 0.500001], [0, 1]) }],
  [
    'LinuxCNC halscope',
    HALSCOPE,
    {
      eye: at([0, 0.5, 1], [1, 1, 1]),
      'enc.pos': at([0, 0.5, 1], [7.5, 8, 8.5]),
      'eye #2': at([0, 0.5, 1], [1, 1, 1]),
    },
  ],
  [
    'LinuxCNC halsampler',
    HALSAMPLER,
    {
      'column 1': at([0, 2, 10], [40, 41, 45]),
      'column 2': at([0, 2, 10], [1.5, 2.5, 6.5]),
      'column 3': at([0, 2, 10], [0, 0, 1]),
    },
    { periodMilliseconds: 2 },
  ],
];
