/** How a finished run is judged and printed. */
import type { Analytics, Figures } from '../../analytics/figures/analytics.js';
import { locate } from '../../text/input-error.js';
import { checkExpectations, describeVerdict, type Verdict } from '../../twin/expectations.js';
import { namedMeasures } from '../../twin/measures.js';
import { describeTwin } from '../../twin/observe.js';
import { type RunResult, resultOf } from '../../twin/result.js';
import type { Simulation } from '../../twin/simulation.js';
import { summaryLines } from '../display/summary.js';
import { ExitStatus, print, printJson, printProblem } from '../terminal.js';

export interface FinishedRun {
  simulation: Simulation;
  /** None for a single instant. */
  analytics?: Analytics;
  /** False for a run that was cut short or forked, whose expectations say nothing. */
  complete: boolean;
  /** What the command adds: keys for `--json`, and rows for the summary. */
  extra: object;
  rows: string[][];
}

type Report = RunResult & { analytics?: Figures; expectations: Verdict[] };

/** Prints the results and sets the exit status. In JSON the first run's keys stand at the top, and `twins` has them all. */
export function reportRuns(runs: readonly FinishedRun[], json: boolean | undefined): void {
  const results = runs.map(({ simulation, analytics, complete, extra, rows }, index): Report => {
    const result = resultOf(simulation);
    const twin = describeTwin(simulation);
    const figures = analytics?.figures();
    const expectations = complete ? checkExpectations(simulation, result, figures) : [];
    const measured = namedMeasures(twin).filter(([name]) => expectations.some(({ figure }) => figure === name));
    if (figures && figures.from > 0)
      for (const [name] of measured) printProblem('warning', `${name} is judged only from ${figures.from} s on`);
    if (!json) print(...(index > 0 ? [''] : []), ...summaryLines(result, twin, expectations, rows, figures));
    return { ...result, ...extra, analytics: figures, expectations };
  });
  if (json) printJson(results.length > 1 ? { ...results[0], twins: results } : results[0]);
  for (const verdict of results.flatMap(({ expectations }) => expectations).filter(({ met }) => !met)) {
    printProblem('error', locate({ ...verdict, message: describeVerdict(verdict) }));
    process.exitCode = ExitStatus.failed;
  }
}
