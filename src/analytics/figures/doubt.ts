/** Which ticks the meters must leave out, because a silence of the feed made the twin do what the line never did. */
import { followingError } from '../../motion/axis.js';
import type { Simulation } from '../../twin/simulation.js';
import { isSettled, type Staleness } from '../../twin/staleness.js';

/** A following error that shrinks by less than this in a tick has settled. */
const SETTLED_COUNTS = 0.01;

export class Doubt {
  /** The axes' following errors added up, while they recover from a leap; otherwise 0. */
  private errorCounts = 0;

  /** Call it once a tick. The doubt lasts while the plant's verdicts are withheld, and while a drive catches up. */
  covers({ rack, axes }: Simulation, staleness: Staleness): boolean {
    if (!isSettled(staleness, rack.tick)) this.errorCounts = Number.POSITIVE_INFINITY;
    else if (this.errorCounts > 0) {
      let counts = 0;
      for (let i = 0; i < axes.length; i++) counts += Math.abs(followingError(rack.axes[axes[i]]));
      this.errorCounts = counts < this.errorCounts - SETTLED_COUNTS ? counts : 0;
    }
    if (this.errorCounts > 0) return true;
    for (let i = 0; i < staleness.touched.length; i++) if (staleness.touched[i] >= 0) return true;
    return false;
  }
}
