/** A progress bar on standard error, for work that turns out to be long. */
import { duration } from './format.js';

const BAR_CHARACTERS = 30;
const FIRST_MILLISECONDS = 1000;
const TERMINAL_MILLISECONDS = 100;
/** A log file gets a plain line now and then. */
const LOG_MILLISECONDS = 10_000;

/** `done` gives the part that is finished, from 0 to 1. Call the result to take the bar away. */
export function showProgress(done: () => number): () => void {
  const { stderr } = process;
  const start = performance.now();
  let drawn = false;
  const draw = (): void => {
    const elapsed = performance.now() - start;
    const part = Math.min(1, done());
    if (elapsed < FIRST_MILLISECONDS) return;
    const filled = Math.floor(part * BAR_CHARACTERS);
    const left = part > 0 ? `, about ${duration(Math.ceil((elapsed * (1 - part)) / part / 1000))} left` : '';
    const text = `[${'#'.repeat(filled)}${'.'.repeat(BAR_CHARACTERS - filled)}] ${Math.floor(part * 100)}%${left}`;
    stderr.write(stderr.isTTY ? `\r${text}\x1b[K` : `${text}\n`);
    drawn = true;
  };
  const timer = setInterval(draw, stderr.isTTY ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS).unref();
  return () => {
    clearInterval(timer);
    if (drawn && stderr.isTTY) stderr.write('\r\x1b[K');
  };
}
