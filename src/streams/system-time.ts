/** The wall clock for paced clocks. All those of a process share one alarm, which is finer than a timer. */

/** The wall clock, as a dependency. */
export interface TimeSource {
  /** Milliseconds from any origin. It never goes back. */
  now(): number;
  /** Waits about this long; with 0, for one turn of the event loop. It may wake early or late. */
  sleep(milliseconds: number): Promise<void>;
}

/**
 * A timer counts whole milliseconds, and rings up to one late: half a tick. So it is set early, and the thread sleeps
 * through the last fraction. That takes no processor time, and sockets wait no longer than this.
 */
const LONGEST_NAP_MILLISECONDS = 1;
const nothing = new Int32Array(new SharedArrayBuffer(4));

/** By the whole millisecond at which they ring, so that even a fast clock wakes only a thousand times a second. */
const alarms = new Map<number, Promise<void>>();

function ringAt(time: number, ring: () => void): void {
  const left = time - performance.now();
  if (left > LONGEST_NAP_MILLISECONDS) {
    setTimeout(ringAt, Math.max(1, Math.floor(left - LONGEST_NAP_MILLISECONDS / 2)), time, ring);
    return;
  }
  // What the last ticks left for the end of the turn, such as their messages, goes first.
  setImmediate(() => {
    Atomics.wait(nothing, 0, 0, Math.max(0, time - performance.now()));
    alarms.delete(time);
    ring();
  });
}

/** The time that passes between a caller's look at the clock and ours must not put its alarm a millisecond later. */
const SLACK_MILLISECONDS = 0.1;

export const systemTime: TimeSource = {
  now: () => performance.now(),
  sleep(milliseconds) {
    if (milliseconds <= 0) return new Promise((resolve) => setImmediate(resolve));
    const time = Math.ceil(performance.now() + Math.max(0, milliseconds - SLACK_MILLISECONDS));
    let alarm = alarms.get(time);
    if (!alarm) {
      alarm = new Promise((resolve) => ringAt(time, resolve));
      alarms.set(time, alarm);
    }
    return alarm;
  },
};
