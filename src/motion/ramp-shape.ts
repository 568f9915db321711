/**
 * How the speed changes during a ramp of a timed move. Every shape takes as long as the straight ramp, so a programmed
 * rate is the mean one. A ramp down is the ramp up, backwards in time.
 */

export const RAMP_SHAPES = ['linear', 's-curve', 'parabolic', 'inverse-parabolic'] as const;
export type RampShape = (typeof RAMP_SHAPES)[number];

/** The share of the change in velocity that is made after a share u of the time is a·u + b·u² + c·u³. */
export type RampCurve = readonly [a: number, b: number, c: number];

const SMOOTH: RampCurve = [0, 3, -2];
const EASING_OFF: RampCurve = [2, -1, 0];
const EASING_IN: RampCurve = [0, 1, 0];

/** A straight ramp has none. */
export function curveOf(shape: RampShape, speedsUp: boolean): RampCurve | null {
  if (shape === 's-curve') return SMOOTH;
  if (shape === 'parabolic') return speedsUp ? EASING_OFF : EASING_IN;
  if (shape === 'inverse-parabolic') return speedsUp ? EASING_IN : EASING_OFF;
  return null;
}

/** The mean speed of a ramp from rest or to rest, as a share of its top speed. */
export function fullness(shape: RampShape): number {
  if (shape === 'parabolic') return 2 / 3;
  return shape === 'inverse-parabolic' ? 1 / 3 : 1 / 2;
}

export const curveSlope = (curve: RampCurve, u: number): number => curve[0] + u * (2 * curve[1] + u * 3 * curve[2]);
export const curveValue = (curve: RampCurve, u: number): number => u * (curve[0] + u * (curve[1] + u * curve[2]));
export const curveArea = (curve: RampCurve, u: number): number =>
  u * u * (curve[0] / 2 + u * (curve[1] / 3 + (u * curve[2]) / 4));
