/** The same sweep on one thread and on two, start-up included. Two should give 1.7 times the rate. */
import { measureCommand, median, printTable } from '../measure.js';

const SWEEP = ['sweep', 'cut-to-length', '--vary', 'speed=4..7.9:0.1', '--for', '30m', '--json'];
const ROUNDS = 3;

function runsPerSecond(threads: number): number {
  const { seconds, stdout } = measureCommand(...SWEEP, '--threads', String(threads));
  return JSON.parse(stdout).runs / seconds;
}

const rounds = Array.from({ length: ROUNDS }, () => [runsPerSecond(1), runsPerSecond(2)]);
const figures = [rounds.map(([one]) => one), rounds.map(([, two]) => two), rounds.map(([one, two]) => two / one)];
printTable(
  ['cut-to-length, 40 runs of 30 min', 'One thread', 'Two threads', 'Ratio', 'Target'],
  [['Runs a second', ...figures.map((values) => median(values).toFixed(2)), '1.7']],
);
