/** Ten times the simulated length should take ten times as long, in the same memory. */
import { measureCommand, printTable } from '../measure.js';

const [short, long] = ['4h', '40h'].map((length) => measureCommand('run', 'cut-to-length', '--for', length));
printTable(
  ['cut-to-length', '4 h', '40 h', 'Ratio'],
  [
    ['Seconds', short.seconds.toFixed(1), long.seconds.toFixed(1), (long.seconds / short.seconds).toFixed(2)],
    ['Peak MB', short.megabytes.toFixed(0), long.megabytes.toFixed(0), (long.megabytes / short.megabytes).toFixed(2)],
  ],
);
