/** Reads from a controller's state the counts to a unit that its program has set. */

import type { State as SixKState } from '../controllers/6k/state.js';
import { type State as Model4000State, TURN_STEPS } from '../controllers/4000/state.js';
import type { State as SoftMcState } from '../controllers/softmc/state.js';

export interface Scale {
  counts: number;
  /** The command that gives it. */
  source: string;
}

/** For the axis with an index: its own scale, and its master's. One that the program leaves open is missing. */
type ScaleReader = (state: unknown, axis: number) => { axis?: Scale; master?: Scale };

const scale = (counts: number | null, source: string): Scale | undefined =>
  counts === null ? undefined : { counts, source };

/** The ZXF and Quickstep work in counts. */
export const SCALE_READERS: Readonly<Record<string, ScaleReader | undefined>> = {
  '6k': (state, index) => {
    const { scaling, axes } = state as SixKState;
    const { distance, master } = axes[index].scales;
    return scaling ? { axis: scale(distance, 'SCLD'), master: scale(master, 'SCLMAS') } : {};
  },
  4000: (state, index) => {
    const { position, master } = (state as Model4000State).axes[index].units;
    const unit = (counts: number, source: string): Scale | undefined =>
      scale(counts, counts === TURN_STEPS ? `${source}, or its power-up value` : source);
    return { axis: unit(position, 'UNIT POS'), master: unit(master, 'UNIT MASTER') };
  },
  softmc: (state, index) => {
    const { axes } = state as SoftMcState;
    const { settings, source } = axes[index];
    const external = source?.kind === 'external' ? axes[source.axis].settings.externalFactor : 1;
    const factor = (counts: number, name: string): Scale | undefined => scale(counts === 1 ? null : counts, name);
    return {
      axis: factor(settings.positionFactor, 'PositionFactor'),
      master: factor(external, 'PositionExternalFactor'),
    };
  },
};
