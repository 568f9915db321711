/** How a finished run is judged and printed. */
import { locate } from '../text/input-error.js';
import { checkExpectations, describeVerdict, type Verdict } from '../twin/expectations.js';
import { describeTwin } from '../twin/observe.js';
import { type RunResult, resultOf } from '../twin/result.js';
import type { Simulation } from '../twin/simulation.js';
import { summaryLines } from './display/summary.js';
import { ExitStatus, print, printJson, printProblem } from './terminal.js';

export interface FinishedRun {
  simulation: Simulation;
  /** False for a run that was cut short, whose expectations say nothing. */
  complete: boolean;
  /** What the command adds: keys for `--json`, and rows for the summary. */
  extra: object;
  rows: string[][];
}

/** Prints the results and sets the exit status. In JSON the first run's keys stand at the top, and `twins` has them all. */
export function reportRuns(runs: readonly FinishedRun[], json: boolean | undefined): void {
  const results = runs.map(({ simulation, complete, extra, rows }, index): RunResult & { expectations: Verdict[] } => {
    const result = resultOf(simulation);
    const expectations = complete ? checkExpectations(simulation, result) : [];
    if (!json) print(...(index > 0 ? [''] : []), ...summaryLines(result, describeTwin(simulation), expectations, rows));
    return { ...result, ...extra, expectations };
  });
  if (json) printJson(results.length > 1 ? { ...results[0], twins: results } : results[0]);
  for (const verdict of results.flatMap(({ expectations }) => expectations).filter(({ met }) => !met)) {
    printProblem('error', locate({ ...verdict, message: describeVerdict(verdict) }));
    process.exitCode = ExitStatus.failed;
  }
}
