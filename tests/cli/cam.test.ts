import { expect, test } from 'vitest';
import { parseCamTable } from '../../src/controllers/machine/cam-file.js';
import { lineshaft, scratch } from '../support/cli.js';

test.each([
  '0,0\n12.5,-3\n1200,40.25\n',
  '\ufeffMaster [deg], Slave [mm]\r\n0, 0\r\n12.5, -3\r\n\r\n1200, 40.25',
  'sep=;\nWinkel;Hub\n0;0;\n12,5;-3;\n1.200;40,25;\n;;\n',
  '# lift\n0\t0\n12,5\t\u22123\n1200\t40,25\n',
  '  0   0\n 12,5  -3\n1200  40,25\n',
  '"0","0"\n"12.5","-3"\n"1,200","4.025E1"\n',
  ',follower,master\n0,0,0\n1,-3,12.5\n2,40.25,1200\n',
])('reads %j', (text) => {
  expect(parseCamTable(text, 'lift.csv')).toEqual({ masters: [0, 12.5, 1200], followers: [0, -3, 40.25] });
});

test('reads slopes by name, and leaves empty ones free', () => {
  expect(parseCamTable('master,follower,slope\n0,0,1\n5,5\n9,2,\n', 'lift.csv').slopes).toEqual([1, null, null]);
});

test.each([
  ['m,f\n0,0\n\n5,1\n4,2\n', /^lift.csv:5: row 3: master position 4 turns back/],
  ['O,0\n5,1\n6,2\n', /:1: the master position "O" is not a number/],
  ['0,0\n#DIV/0!,1\n6,2\n', /:2: the master position "#DIV\/0!" is not a number/],
  ['0,0\n5\n6,1\n', /:2: the follower position is missing/],
  ['1,0,0\n2,5,1\n', /:1: this row has 3 values/],
  ['master,follower\n0,0\n2,5,1\n', /:3: this row has more values/],
  ['0;0\n500;1.000\n', /:2: "1.000" could hold decimals or thousands/],
  ['0;0,5\n1.5;1\n', /:2: .* not written with a decimal comma/],
  ['', /no rows/],
  ['1,1\n'.repeat(30_000), /at most 20000 rows/],
])('refuses a bad file (%#)', (text, message) => expect(() => parseCamTable(text, 'lift.csv')).toThrow(message));

test('the command reports peaks, the binding limit and faults', async () => {
  const cwd = scratch({ 'lift.csv': '0,0\n200,100\n300,100\n', 'bad.csv': '0,0\n0,1\n' });
  const [quintic, linear, bad] = await Promise.all(
    ['lift.csv --shape quintic --speed 400 --json', 'lift.csv --speed 400 --max-velocity 150', 'bad.csv'].map((words) =>
      lineshaft(['cam', ...words.split(' ')], { cwd }),
    ),
  );
  expect(quintic.json.peaks.velocity.value).toBeCloseTo(375, 8);
  expect(linear.stdout).toMatch(/acceleration +unbounded/);
  expect(linear.stdout).toMatch(/Top master speed 300 \/s \(60 cycles a minute\), bound by velocity\n.*EXCEEDED/);
  expect([bad.status, bad.stderr]).toEqual([2, expect.stringMatching(/bad.csv:2: row 2/)]);
});
