/** Each bundled twin through the whole pipeline, against the textbook pipeline and against its own steps in a loop. */
import { execFileSync } from 'node:child_process';
import { bundledTwins, loadTarget, runSimulation, Simulation, TICKS_PER_SECOND } from '../../dist/index.js';
import { median, printTable, secondsFor } from '../measure.js';
import { runTextbookPipeline } from '../textbook.js';

const TICKS = 2_000_000;
const ROUNDS = 5;

async function ticksPerSecond(what: string, twin: string): Promise<number> {
  const { definition } = loadTarget(twin);
  const once = (): unknown => {
    if (what === 'textbook') return runTextbookPipeline(TICKS);
    const simulation = new Simulation(definition);
    if (what === 'pipeline') return runSimulation(simulation, { through: TICKS });
    while (simulation.tick < TICKS) simulation.step();
    return simulation;
  };
  const seconds: number[] = [];
  for (let round = 0; round < ROUNDS; round++) seconds.push(await secondsFor(once));
  return TICKS / median(seconds);
}

const [, script, what, twin] = process.argv;
if (what) {
  console.log(await ticksPerSecond(what, twin));
} else {
  const apart = (...args: string[]): number =>
    Number(execFileSync(process.execPath, [...process.execArgv, script, ...args]));
  const textbook = apart('textbook', 'cut-to-length');
  const rows = bundledTwins().map((name) => {
    const [pipeline, loop] = [apart('pipeline', name), apart('loop', name)];
    return [
      name,
      (pipeline / 1e6).toFixed(2),
      (pipeline / TICKS_PER_SECOND).toFixed(0),
      (pipeline / textbook).toFixed(2),
      (pipeline / loop).toFixed(2),
    ];
  });
  printTable(
    ['Twin', 'Million ticks a second', '× real time', '× textbook pipeline', '× its steps in a plain loop'],
    rows,
  );
  console.log(`\nThe textbook pipeline ran at ${(textbook / 1e6).toFixed(2)} million ticks a second.`);
}
