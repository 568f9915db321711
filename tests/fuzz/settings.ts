function wholeNumber(name: string, otherwise: number): number {
  const text = process.env[name];
  if (text === undefined || text === '') return otherwise;
  if (!/^\d{1,10}$/.test(text)) throw new Error(`${name} must be a whole number, not "${text}"`);
  return Number(text);
}

/** Fixed unless the environment gives one, so that the ordinary test run always tries the same inputs. */
export const SEED: number = wholeNumber('LINESHAFT_FUZZ_SEED', 1);

/** How many times its usual number of inputs each fuzzer tries. */
export const TIMES: number = Math.max(1, wholeNumber('LINESHAFT_FUZZ_TIMES', 1));

/** The number of inputs for a fuzzer that tries `usual` of them in the ordinary test run. */
export const runs = (usual: number): number => usual * TIMES;

/** The second argument of fast-check's `assert`. */
export const fuzzing = (usual: number): { seed: number; numRuns: number } => ({ seed: SEED, numRuns: runs(usual) });
