/** Sweep results of every shape, from a made-up line that makes 100 parts an hour for each in/s. */
import { findMax } from '../../src/analytics/sweep/find-max.js';
import { limitOf } from '../../src/analytics/sweep/limit.js';
import { combinations, stepsBetween } from '../../src/analytics/sweep/plan.js';
import type { SweepRow } from '../../src/analytics/sweep/row.js';
import type { SweepResult } from '../../src/analytics/sweep/sweep.js';

type Rule = (set: Record<string, number>) => boolean;
const RANGE = { name: 'speed', from: 4, to: 20 };
const belowTen: Rule = ({ speed, length = 30 }) => speed <= length / 3;

function row(set: Record<string, number>, passed: boolean, text = 'late'): SweepRow {
  const share = passed ? 1 : 0.5;
  return {
    set,
    passed,
    runs: 1,
    failedRuns: passed ? 0 : 1,
    distinctRuns: 1,
    failure: passed ? null : { type: text, reason: text, time: 3, cyclePosition: 20, line: 7, statement: text },
    parts: 40,
    rejects: 40 * (1 - share),
    faults: 0,
    yield: share,
    yieldLow: share - 0.1,
    yieldHigh: Math.min(1, share + 0.1),
    goodPerHour: 100 * set.speed * share,
    meanError: 0,
    worstError: 0.001,
    cpk: null,
    leastSpare: 0.1,
    margins: [{ name: text, kind: 'cycle', used: 24, limit: 30, unit: 'in', margin: 0.2 }],
  };
}

function resultOf(rows: SweepRow[], text = 'saw'): SweepResult {
  const axes = [{ axis: 'axis1', name: text, countsPerUnit: 1000 }];
  const masters = [{ name: text, port: 'enc3', countsPerUnit: 1000 }];
  return {
    twin: {
      name: text,
      description: text,
      unit: 'in',
      dialect: '6k',
      tickMilliseconds: 2,
      parameters: {},
      masters,
      axes,
      quality: null,
    },
    source: text,
    seconds: 60,
    seed: 1,
    criteria: [text],
    parameters: {
      speed: { value: 6.25, unit: 'in/s', description: 'Line speed' },
      length: { value: 30, unit: 'in', description: text },
    },
    varied: Object.keys(rows[0].set),
    seeds: 1,
    runs: rows.length,
    rows,
    warnings: [],
  };
}

export async function searched(passes = belowTen, text = 'late', set = {}) {
  const search = await findMax(RANGE, [], async (speed) => row({ ...set, speed }, passes({ ...set, speed }), text));
  const limit = limitOf(RANGE, set, search);
  const capture = (position: number[]) => ({
    time: [1, 2, 3, 4, 5],
    travel: [0, 10, 20, 30, 40],
    axes: [{ name: text, position, error: [0, 0, 0, 0, 0] }],
  });
  if (limit.outcome === 'found') {
    limit.cycles = { good: capture([0, 8, 4, 0, 8]), failing: capture([0, 8, 6, 2, 0]) };
    limit.levers = [{ parameter: 'length', from: 30, to: 33, limit: 11, gain: 1, atLeast: false }];
  }
  return { ...resultOf(search.rows, text), limit };
}

function grid(lengths: number[], step: number): SweepResult {
  const vary = [
    { name: 'length', values: lengths },
    { name: 'speed', values: stepsBetween(4, 20, step) },
  ];
  return resultOf(combinations(vary).map((set) => row(set, belowTen(set))));
}

async function combined(): Promise<SweepResult> {
  const each = await Promise.all([9, 24, 45, 90].map((length) => searched(belowTen, 'late', { length })));
  return {
    ...resultOf(each.flatMap(({ rows }) => rows)),
    limit: (await searched()).limit,
    limits: each.map(({ limit }) => limit),
  };
}

const NO_PARTS = {
  parts: 0,
  rejects: 0,
  yield: null,
  yieldLow: null,
  yieldHigh: null,
  goodPerHour: 0,
  worstError: null,
};

export const SHAPES = {
  found: await searched(),
  allPass: await searched(() => true),
  allFail: await searched(() => false),
  gap: await searched(({ speed }) => speed <= 7 || (speed >= 9 && speed <= 12)),
  series: grid([24, 30, 45], 2),
  map: grid(stepsBetween(10, 70, 1), 0.1),
  combined: await combined(),
  seeds: { ...resultOf([{ ...row({ speed: 6 }, false), set: {}, runs: 8, failedRuns: 3 }]), seeds: 8, runs: 8 },
  noParts: resultOf([4, 8, 12].map((speed) => ({ ...row({ speed }, speed < 10), ...NO_PARTS }))),
};
