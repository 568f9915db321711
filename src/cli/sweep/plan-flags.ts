/** The flags that say what a sweep tries. */
import type { SearchRange } from '../../analytics/sweep/find-max.js';
import {
  plannedRuns,
  refuseRuns,
  type SweepPlan,
  stepCount,
  stepsBetween,
  type Variation,
} from '../../analytics/sweep/plan.js';
import { InputError } from '../../text/input-error.js';
import { parseNumber, parseWhole } from '../flags/values.js';

export interface PlanFlags {
  vary?: string[];
  findMax?: string[];
  seeds?: string;
  levers: boolean;
}

/** A range with no step is cut into this many. */
const DEFAULT_STEPS = 10;
const RANGE = /^([^:]+?)\.\.([^:]+)(?::(.+))?$/;

function split(text: string, flag: string, form: string): [name: string, rest: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`${flag} needs ${form}, not "${text}"`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** The values are listed only on demand, so that a sweep that is too large is refused with its whole count. */
function readVariation(text: string): { name: string; count: number; list(): number[] } {
  const [name, rest] = split(text, '--vary', 'NAME=FROM..TO:STEP or NAME=A,B,C');
  const number = (part: string): number => parseNumber(part, `--vary ${name}`);
  const range = RANGE.exec(rest);
  if (!range) {
    const values = [...new Set(rest.split(',').map(number))];
    return { name, count: values.length, list: () => values };
  }
  const [from, to] = [number(range[1]), number(range[2])];
  const step = range[3] === undefined ? Math.abs(to - from) / DEFAULT_STEPS || 1 : number(range[3]);
  return { name, count: stepCount(from, to, step), list: () => stepsBetween(from, to, step) };
}

function readSearch(texts: readonly string[]): SearchRange {
  if (texts.length > 1) throw new InputError('--find-max takes one parameter; add --vary to search at other values');
  const [name, rest] = split(texts[0], '--find-max', 'NAME=FROM..TO');
  const range = RANGE.exec(rest);
  if (!range || range[3] !== undefined) throw new InputError(`--find-max needs NAME=FROM..TO, not "${texts[0]}"`);
  const [from, to] = [range[1], range[2]].map((part) => parseNumber(part, `--find-max ${name}`));
  return { name, from, to };
}

export function readPlan(flags: PlanFlags): SweepPlan {
  const seeds = flags.seeds === undefined ? 1 : parseWhole(flags.seeds, '--seeds', 1, 0xffffffff);
  const findMax = flags.findMax && readSearch(flags.findMax);
  const read = (flags.vary ?? []).map(readVariation);
  refuseRuns(
    plannedRuns({ vary: read.map(({ name, count }) => ({ name, values: { length: count } })), findMax, seeds }),
  );
  const vary = read.map(({ name, list }): Variation => ({ name, values: list() }));
  return { vary, findMax, seeds, levers: flags.levers };
}
