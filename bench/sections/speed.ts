/** Each bundled twin through the whole pipeline, against the textbook pipeline and against its own steps in a loop. */
import { execFileSync } from 'node:child_process';
import { Analytics, bundledTwins, loadTarget, runSimulation, Simulation, TICKS_PER_SECOND } from '../../dist/index.js';
import { median, printTable, secondsFor } from '../measure.js';
import { runTextbookPipeline } from '../textbook.js';

const TICKS = 1_500_000;
const ROUNDS = 3;
/** The textbook runs between the twins' processes, so that a machine whose speed drifts moves both sides of a ratio. */
const TURNS = 3;

async function ticksPerSecond(what: string, twin: string): Promise<number> {
  const { definition } = loadTarget(twin);
  const once = (): unknown => {
    if (what === 'textbook') return runTextbookPipeline(TICKS);
    const simulation = new Simulation(definition);
    const analytics = new Analytics(simulation);
    if (what === 'pipeline') return runSimulation(simulation, { through: TICKS, recorders: [analytics] });
    while (simulation.tick < TICKS) {
      simulation.step();
      analytics.record();
    }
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
  const textbooks: number[] = [];
  const rows = bundledTwins().map((name) => {
    const turns = Array.from({ length: TURNS }, () => ({
      textbook: apart('textbook', name),
      pipeline: apart('pipeline', name),
      loop: apart('loop', name),
    }));
    textbooks.push(...turns.map(({ textbook }) => textbook));
    const rate = median(turns.map(({ pipeline }) => pipeline));
    return [
      name,
      (rate / 1e6).toFixed(2),
      (rate / TICKS_PER_SECOND).toFixed(0),
      median(turns.map(({ pipeline, textbook }) => pipeline / textbook)).toFixed(2),
      median(turns.map(({ pipeline, loop }) => pipeline / loop)).toFixed(2),
    ];
  });
  printTable(
    ['Twin', 'Million ticks a second', '× real time', '× textbook pipeline', '× its steps in a plain loop'],
    rows,
  );
  console.log(`\nThe textbook pipeline ran at ${(median(textbooks) / 1e6).toFixed(2)} million ticks a second.`);
}
