import type { SampleSink } from '../recording.js';

/** A sink of positions. A channel of velocities gives its reading too. */
export type PositionSink = (nanoseconds: number, value: number, line: number, velocity?: number) => void;

/** Integrates a velocity that is linear between rows, from 0. */
export function integrating(perNanoseconds: number, sink: PositionSink): SampleSink {
  let lastNanoseconds: number | undefined;
  let lastVelocity = 0;
  let area = 0;
  let lost = 0;
  return (nanoseconds, velocity, line) => {
    const slice = ((velocity + lastVelocity) / 2) * (nanoseconds - (lastNanoseconds ?? nanoseconds));
    // Neumaier's sum keeps what each addition rounds away, so that a long recording does not drift.
    const sum = area + slice;
    lost += Math.abs(area) >= Math.abs(slice) ? area - sum + slice : slice - sum + area;
    area = sum;
    lastNanoseconds = nanoseconds;
    lastVelocity = velocity;
    sink(nanoseconds, (area + lost) / perNanoseconds, line, velocity);
  };
}
