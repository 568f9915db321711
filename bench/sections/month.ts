/** Thirty days of cut-to-length, at a speed that is no whole number of counts a tick, against the closed form. */
import { loadTarget, runSimulation, Simulation, TICKS_PER_SECOND } from '../../dist/index.js';
import type { CutHistory } from '../../dist/plant/cut-judge.js';
import { printTable, secondsFor } from '../measure.js';

const DAYS = 30;
const TICKS_PER_DAY = 86_400 * TICKS_PER_SECOND;
const COUNTS_PER_INCH = 8000;
const [SPEED, LENGTH] = [6.0037, 35.999875];

const simulation = new Simulation(loadTarget('cut-to-length', { set: { speed: SPEED, length: LENGTH } }).definition);
const [line] = simulation.state.world.lines;
const startCounts = line.count;
const saw = simulation.state.world.parts.find((part) => 'orderedLength' in Object(part)) as CutHistory;
let [parts, failures, worstCounts, trim] = [0, 0, 0, 0];
const judge = {
  record(): void {
    for (const event of simulation.events) {
      if (event.kind === 'fault' || event.kind === 'error' || (event.kind === 'part' && !event.good)) failures++;
      if (event.type === 'trim') trim = event.value ?? 0;
      if (event.kind !== 'part') continue;
      parts++;
      worstCounts = Math.max(worstCounts, Math.abs(event.error ?? 0) * COUNTS_PER_INCH);
    }
  },
};

const rows: string[][] = [];
let seconds = 0;
for (const day of [1, 10, DAYS]) {
  seconds += await secondsFor(() => runSimulation(simulation, { through: day * TICKS_PER_DAY, recorders: [judge] }));
  const due = (BigInt(Math.round(SPEED * 1e4)) * BigInt(COUNTS_PER_INCH * day * 86_400)) / 10_000n;
  const travel = line.count - startCounts;
  const creep = ((saw.pieces?.at(-1)?.to ?? 0) - trim - parts * LENGTH) * COUNTS_PER_INCH;
  rows.push([day, travel, travel - Number(due), parts, failures, worstCounts.toFixed(2), creep.toFixed(2)].map(String));
  if (failures > 0 || Math.abs(travel - Number(due)) > 1 || Math.abs(creep) > 2) process.exitCode = 1;
}
printTable(
  [
    'Day',
    'Master counts',
    'Off the closed form',
    'Parts',
    'Failures',
    'Worst part, counts',
    'Last cut off its place, counts',
  ],
  rows,
);
console.log(`\n${seconds.toFixed(0)} s, and ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB at the peak.`);
