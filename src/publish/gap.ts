/** A stretch of a paced run that the server did not confirm, and that will not be sent again. */
export interface Gap {
  firstTick: number;
  lastTick: number;
  ticks: number;
  events: number;
  /** The `sequence` of the first and the last of those events, if there are any. */
  firstSequence?: number;
  lastSequence?: number;
}

/** The gap that the loss of one message would leave: a tick's own, or that of its event with this `sequence`. */
export function gapOf(tick: number, sequence?: number): Gap {
  const events = sequence === undefined ? 0 : 1;
  return {
    firstTick: tick,
    lastTick: tick,
    ticks: 1 - events,
    events,
    firstSequence: sequence,
    lastSequence: sequence,
  };
}

export function joinGaps(earlier: Gap | undefined, later: Gap): Gap {
  if (!earlier) return later;
  return {
    firstTick: earlier.firstTick,
    lastTick: later.lastTick,
    ticks: earlier.ticks + later.ticks,
    events: earlier.events + later.events,
    firstSequence: earlier.firstSequence ?? later.firstSequence,
    lastSequence: later.lastSequence ?? earlier.lastSequence,
  };
}

export function describeGap({ firstTick, lastTick, events }: Gap): string {
  return `it missed ticks ${firstTick} to ${lastTick}, with ${events} ${events === 1 ? 'event' : 'events'}`;
}
