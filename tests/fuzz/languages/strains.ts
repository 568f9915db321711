/** Programs built to strain one thing each: the parser, the stack, the memory, or the length of a tick. */

export const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const nest = (open, middle, close, depth) => open.repeat(depth) + middle + close.repeat(depth);
const long = (i) => `N${String(i).padStart(60, '0')}`;

/** Texts of about `size` characters that repeat one thing. */
export function repetitions(size: number): [dialect: string, what: string, text: string][] {
  const filled = (line, share = 1) => lines(Math.floor((size * share) / (line(99_999).length + 1)), line);
  const same = (text, share = 1) => filled(() => text, share);
  const everywhere = ['6k', '4000', 'zxf', 'softmc', 'quickstep'].flatMap((dialect) =>
    [...'( " ^ : ; 1 A - , < [ \\ _ .'.split(' '), ' ', '1 ', 'A ', 'X1'].flatMap((piece) => [
      [dialect, `one line of ${piece}`, piece.repeat(size / piece.length)],
      [dialect, `full lines of ${piece}`, same(`${piece.repeat(990 / piece.length)}?`)],
    ]),
  );
  const misspelt = ['6k', '4000', 'zxf', 'softmc', 'quickstep'].map((dialect) => [dialect, 'faults', same('QQQQQQ')]);
  return [
    ...everywhere,
    ...misspelt,
    ['6k', 'brackets', same(`VAR1=${nest('(', '1', ')', 490)}`)],
    ['6k', 'bracketed conditions', same(`WAIT${nest('(', '1=1', ')', 490)}`)],
    ['6k', 'signs', same(`VAR1=${'-'.repeat(990)}1`)],
    ['6k', 'blocks', same('IF(1=1)')],
    ['6k', 'missing labels', `${filled((i) => `$${long(i)}`, 0.9)}\n${lines(30, (i) => `GOTO X${long(i)}`)}`],
    ['6k', 'erasing', `${filled((i) => `DEFP${i}_:END`, 0.5)}\n${same('ERASE', 0.5)}`],
    ['6k', 'erasing few', `${lines(900, (i) => `DEFP${i}_:END`)}\n${same('ERASE', 0.5)}`],
    ['4000', 'brackets', same(`MATH Q1 = ${nest('(', '1', ')', 490)}`)],
    ['4000', 'sums', same(`MATH Q1 = ${'1+'.repeat(490)}1`)],
    ['4000', 'blocks', same('LOOP')],
    ['zxf', 'sums', same(`VAR1=${'1+'.repeat(490)}1`)],
    ['zxf', 'stray spaces', same(`VAR1=${'( '.repeat(990)}`)],
    ['zxf', 'commands', 'G '.repeat(size / 2)],
    ['zxf', 'blocks', same('L')],
    ['softmc', 'brackets', same(`? ${nest('(', '1', ')', 490)}`)],
    ['softmc', 'signs', same(`? ${'-'.repeat(990)}1`)],
    ['softmc', 'carried lines', same('\\')],
    ['softmc', 'assignments', `Dim X As Long\n${same('X=1:'.repeat(245))}`],
    ['softmc', 'sums', `Sub S\nEnd Sub\nDim X As Long\n${same(`X=${'X+'.repeat(490)}X`)}`],
    ['softmc', 'calls', `Function F As Long\nEnd Function\n${same(`? ${'F+'.repeat(490)}F`)}`],
    ['softmc', 'routines', filled((i) => `Sub S${i}\nDim A[20000] As Long\nEnd Sub`)],
    ['softmc', 'errors', filled((i) => `Dim E${i} As Error ""`)],
    ['softmc', 'catches', `Try\n${same(`Catch ${'1,'.repeat(60)}1`)}\nEnd Try`],
    ['softmc', 'tries', `Sub S\n${same('Try\nEnd Try')}\nEnd Sub\nDo\nTry\n? 1/0\nCatch\nEnd Try\nLoop`],
    [
      'softmc',
      'misspelt names',
      `${filled((i) => `Dim ${long(i)} As Long`, 0.9)}\n${lines(200, (i) => `? X${long(i)}`)}`,
    ],
    ['softmc', 'unclosed blocks', same('With A1')],
    ['softmc', 'unclosed routines', same('Sub')],
    ['softmc', 'axis names', filled((i) => `A1.AxisName = N${i}`)],
    ['softmc', 'followers', filled((i) => `With A1\nMasterSource = None\nEnd With\nMasterGearRatio = ${i}`)],
    ['quickstep', 'brackets', `monitor\n${same('(((((((((')}`],
    ['quickstep', 'one condition', `[1] A\nmonitor (or\n${same('in_1 in_2')}) goto A`],
    ['quickstep', 'ways out', `[1] A\n${same('if 1=2 goto A')}`],
    ['quickstep', 'a chain of tasks', filled((i) => `[1] S${i}\ncancel other tasks do (next) goto next`)],
  ] as [string, string, string][];
}

const bigCam = (name) =>
  `Common Shared ${name} As Cam\nLoadCamData big.cam ${name}\n${name}.Interpolation = Quintic\n${name}.Cycles = -1`;
const RUN_CAM = 'A1.MasterSource = A1.Pext\nA1.FirstCam = C\nA1.Slave = Cam';
export const FILES = { 'big.csv': lines(2000, (i) => `${i},${i % 7}`) };

/** Programs that never wait, and work as hard as their language lets them. */
export const BUSY: [dialect: string, what: string, text: string][] = [
  ['6k', 'sines', `L\nVAR1=${'TAN(VAR2)+'.repeat(95)}1\nLN`],
  ['6k', 'reports', 'FOLMAS21\nL\nTFSF\nLN'],
  ['6k', 'an ON program', 'DEF CUT\nVAR1=0\nVAR1=9\nJUMP CUT\nEND\nONP CUT\nONVARA-1,1\nONCOND0010\nVAR1=9\nL\nLN'],
  ['6k', 'an error program', 'DEF OOPS\nK\nEND\nERRORP OOPS\nERROR11111111\nDEF MAIN\nK\nEND\nL\nMAIN\nLN'],
  ['6k', 'recursion', 'DEF DOWN\nGOSUB DOWN\nEND\nDOWN'],
  ['4000', 'bitwise sums', `LOOP\nMATH Q1 = ${'Q2 XOR '.repeat(140)}1\nENDLOOP`],
  ['4000', 'interrupts', 'LABEL A\nON BIT1 = 0 GOSUB A\nGOTO A'],
  ['zxf', 'sums', `L\nVAR1=${'POS+'.repeat(240)}1\nN`],
  ['zxf', 'resets', 'XD100\nZ\nXT'],
  ['softmc', 'powers', `Dim X As Double = 1.1\nDo\n? ${'X^X+'.repeat(240)}1\nLoop`],
  ['softmc', 'printing', `Dim S As String\nS = Space$(1000)\nDo\n? ${'S;'.repeat(490)}\nLoop`],
  [
    'softmc',
    'formatted printing',
    `Dim S As String\nS = Space$(1000)\nDo\nPrintUsing "${'# '.repeat(240)}"; ${'S;'.repeat(240)}\nLoop`,
  ],
  ['softmc', 'an error handler', 'OnError\nCatch Else\nContinueTask\nEnd OnError\nDo\n? 1/0\nLoop'],
  [
    'softmc',
    'events',
    `${lines(64, (i) => `OnEvent E${i} 1\nEventOff E${i} : EventOn E${i}\nEnd OnEvent\nEventOn E${i}`)}\nDo\nLoop`,
  ],
  ['softmc', 'large routines', 'Sub S\nDim A[20000] As Long\nEnd Sub\nDo\nCall S\nLoop'],
  ['softmc', 'orders', 'Do\nMove A1 1e9\nLoop'],
  ['softmc', 'new cams', 'Common Shared C As Cam\nDo\nCreateCamData 20000 C\nLoop'],
  ['softmc', 'edits of a running cam', `${bigCam('C')}\n${RUN_CAM}\nDo\nC.SlaveData[2] = 1\nLoop`],
  [
    'softmc',
    'edits of waiting cams',
    `${[...'CDEF'].map(bigCam).join('\n')}\n${RUN_CAM}\nDo\n${[...'DEF'].map((name) => `${name}.SlaveData[2] = 1`).join('\n')}\nLoop`,
  ],
  ['softmc', 'stored cams', `${bigCam('C')}\n${lines(300, (i) => `StoreCamData F${i}.cam C`)}`],
  ['softmc', 'loaded cams', `Common Shared C As Cam\n${lines(2000, () => 'LoadCamData big.cam C')}`],
  [
    'softmc',
    'nested rows',
    `Common Shared C[1] As Cam\nCreateCamData 2 C[1]\nC[1].MasterData[1] = 1\n? ${nest('C[', '1', '].MasterData[1]', 50)}`,
  ],
  [
    'softmc',
    'nested rows of the present index',
    `Common Shared C[1] As Cam\nCreateCamData 2 C[1]\nC[1].MasterData[1] = 1\n? ${nest('C[', '1', '].MasterData[Size-1]', 40)}`,
  ],
  [
    'quickstep',
    'tasks',
    `[1] A\ndo (${'B '.repeat(23)}) goto A\n[2] B\n${lines(990, () => 'store reg_1 + 1 to reg_1')}\ngoto B`,
  ],
  ['quickstep', 'new tasks', '[1] A\ncancel other tasks\ndo (A A A) goto A'],
];
