/** The design equations' whole public surface. */

export {
  type Braking,
  brakingRate,
  countScale,
  type Level,
  levelTravel,
  type Ramp,
  type RampLimits,
  type RampParameters,
  type RampWanted,
  type Resolutions,
  rampParameters,
  rampTravel,
  shortestRamp,
  type Travel,
} from './ramps.js';
export {
  advanceMove,
  camSegment,
  type Move,
  type MoveFromRatio,
  recedeMove,
  returnMove,
  type Segment,
} from './segments.js';
