/** Thirty days of cut-to-length, at a speed that is no whole number of counts a tick, against the closed form. */
import { loadTarget, runSimulation, Simulation, TICKS_PER_SECOND } from '../../dist/index.js';
import { printTable, secondsFor } from '../measure.js';

const DAYS = 30;
const TICKS_PER_DAY = 86_400 * TICKS_PER_SECOND;
const COUNTS_PER_INCH = 8000;
const [SPEED, LENGTH] = [6.0037, 35.999875];

const simulation = new Simulation(loadTarget('cut-to-length', { set: { speed: SPEED, length: LENGTH } }).definition);
const [line] = simulation.state.world.lines;
const startCounts = line.count;
let [parts, failures, worstCounts, cutCounts] = [0, 0, 0, 0];
const judge = {
  record(): void {
    for (const event of simulation.events) {
      if (event.kind === 'fault' || event.kind === 'error' || (event.kind === 'part' && !event.good)) failures++;
      if (event.kind !== 'part') continue;
      const counts = (event.error ?? 0) * COUNTS_PER_INCH;
      parts++;
      cutCounts += counts;
      worstCounts = Math.max(worstCounts, Math.abs(counts));
    }
  },
};

const rows: string[][] = [];
let seconds = 0;
for (const day of [1, 10, DAYS]) {
  seconds += await secondsFor(() => runSimulation(simulation, { through: day * TICKS_PER_DAY, recorders: [judge] }));
  const due = (BigInt(Math.round(SPEED * 1e4)) * BigInt(COUNTS_PER_INCH * day * 86_400)) / 10_000n;
  const travel = line.count - startCounts;
  rows.push(
    [day, travel, travel - Number(due), parts, failures, worstCounts.toFixed(2), cutCounts.toFixed(2)].map(String),
  );
  if (failures > 0 || Math.abs(travel - Number(due)) > 1) process.exitCode = 1;
}
printTable(
  ['Day', 'Master counts', 'Off the closed form', 'Parts', 'Failures', 'Worst part, counts', 'All errors added up'],
  rows,
);
console.log(`\n${seconds.toFixed(0)} s, and ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB at the peak.`);
