/**
 * A row of nozzles behind one valve, fixed or on a carriage.
 *
 * In: the bottles, the carriage's true position, and the output that opens the valve. Out: parts, and a note of what
 * was spilled. A bottle gains only for the time that an open nozzle is wholly over its mouth, so a carriage that is out
 * of step pours onto the belt whatever the program meant. A nozzle senses the level, and shuts over a full bottle.
 */
import { z } from 'zod';
import { isOutputOn } from '../../motion/rack.js';
import { TICK_SECONDS } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import { outputSchema, type Part, type PartFault, type PartKind, partSchema, shown, type World } from '../part.js';
import { withdrawLatest } from '../verdict.js';
import { conveyorOf, conveyorSchema } from './bottle-conveyor.js';
import { fillQuality, judgeFill } from './fill-judge.js';

const MOST_NOZZLES = 64;
/** In bottles. Less than this is the rounding of a sum. */
const LEAST_SPILL = 1e-6;

const schema = partSchema('filler', 'Fills the bottles under its nozzles, and judges each bottle by its fill.', {
  conveyor: conveyorSchema,
  carriage: z.string().optional().describe('The axis that it rides on. Without one it stands still.'),
  at: z.number().default(0).describe('Where nozzle 1 is, or how far along its carriage. The others are upstream.'),
  nozzles: z.number().int().min(1).max(MOST_NOZZLES).default(1),
  spacing: z.number().positive().optional().describe("From one nozzle to the next. The default is the bottles' pitch."),
  bore: z.number().min(0).default(0).describe("The width of a nozzle's stream."),
  valve: outputSchema.describe('The output that opens every nozzle.'),
  fillSeconds: z.number().positive().describe('How long a nozzle takes to fill an empty bottle.'),
  leastFill: z.number().positive().max(1).default(0.995).describe('A bottle with a smaller share is a reject.'),
  checkAt: z.number().describe('Where bottles are judged, past the reach of the nozzles.'),
});
export type FillerSettings = z.output<typeof schema>;

export interface FillerState {
  open: boolean;
  /** One for each nozzle. */
  blocked: boolean[];
  /** The share of the full flow that the supply gives. */
  flow: number;
  /** What has missed a mouth since the valve opened, in bottles. */
  spilled: number;
}

/** The share of a tick for which a distance that changes evenly from `before` to `now` is within `reach` of zero. */
function shareWithin(before: number, now: number, reach: number): number {
  const least = Math.min(before, now);
  const most = Math.max(before, now);
  if (least >= -reach && most <= reach) return 1;
  const overlap = Math.min(most, reach) - Math.max(least, -reach);
  return overlap > 0 ? overlap / (most - least) : 0;
}

function blockedNozzle(nozzles: number): PartFault<FillerState> {
  return {
    check(_, nozzle = 1) {
      if (!Number.isInteger(nozzle) || nozzle < 1 || nozzle > nozzles)
        throw new InputError(`the amount is the nozzle's number, from 1 to ${nozzles}, not ${nozzle}`);
    },
    apply({ blocked }, _, on, nozzle = 1) {
      if (on) blocked[nozzle - 1] = true;
      else blocked.fill(false);
    },
  };
}

const lowFlow: PartFault<FillerState> = {
  check(_, lost) {
    if (lost !== undefined && (lost < 0 || lost > 1))
      throw new InputError(`the amount is the share of the flow that is lost, from 0 to 1, not ${lost}`);
  },
  apply(state, _, on, lost = 0.5) {
    state.flow = on ? 1 - lost : 1;
  },
};

export const filler: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<FillerState> {
    const conveyor = conveyorOf(wiring, settings.conveyor);
    const carriage = settings.carriage === undefined ? undefined : wiring.track(settings.carriage, 'carriage');
    const valve = wiring.output(settings.valve);
    const { pitch, mouth, infeed, exit } = conveyor.settings;
    const { at, nozzles, spacing = pitch, bore, fillSeconds, leastFill, checkAt } = settings;
    if (bore >= mouth) wiring.refuse('bore', `must be less than the bottles' mouth, which is ${mouth}`);
    if (at - (nozzles - 1) * spacing < infeed)
      wiring.refuse('at', `puts nozzle ${nozzles} ahead of the conveyor's infeed, which is at ${infeed}`);
    if (checkAt <= at || checkAt > exit)
      wiring.refuse('checkAt', `must be past nozzle 1, at ${at}, and no further than the conveyor's exit, at ${exit}`);
    const clearance = (mouth - bore) / 2;
    const span = (nozzles - 1) * spacing + mouth;

    const pour = (state: FillerState, world: World): void => {
      const dose = (state.flow * TICK_SECONDS) / fillSeconds;
      const headBefore = at + (carriage?.before(world) ?? 0) - conveyor.belt.before(world);
      const headNow = at + (carriage?.now(world) ?? 0) - conveyor.belt.now(world);
      let missed = 0;
      for (let nozzle = 0; nozzle < nozzles; nozzle++) if (!state.blocked[nozzle]) missed++;
      const bottles = conveyor.bottles(world);
      for (let i = 0; i < bottles.length; i++) {
        const bottle = bottles[i];
        // How far nozzle 1 is ahead of this bottle, which tells the nozzles that came near it.
        const before = headBefore + bottle.behind;
        const now = headNow + bottle.behind;
        if (before < -mouth && now < -mouth) continue;
        if (before > span && now > span) break;
        const first = Math.max(0, Math.ceil((Math.min(before, now) - clearance) / spacing));
        const last = Math.min(nozzles - 1, Math.floor((Math.max(before, now) + clearance) / spacing));
        for (let nozzle = first; nozzle <= last; nozzle++) {
          if (state.blocked[nozzle]) continue;
          const share = shareWithin(before - nozzle * spacing, now - nozzle * spacing, clearance);
          bottle.fill = Math.min(1, bottle.fill + share * dose);
          missed -= share;
        }
      }
      state.spilled += missed * dose;
    };

    const close = (state: FillerState, world: World): void => {
      const value = state.spilled;
      state.spilled = 0;
      if (value < LEAST_SPILL) return;
      world.rack.outcomes.push({ kind: 'note', type: 'spill', value, message: `spilled ${shown(value)} bottlefuls` });
    };

    const inspect = (world: World): void => {
      const belt = conveyor.belt.now(world);
      for (const bottle of conveyor.bottles(world)) {
        if (belt - bottle.behind < checkAt) return;
        if (bottle.verdict === null) world.rack.outcomes.push(judgeFill(bottle, leastFill));
      }
    };

    return {
      quality: fillQuality(leastFill),
      partsInProgress(world) {
        let waiting = 0;
        for (const { verdict } of conveyor.bottles(world)) if (verdict === null) waiting++;
        return waiting;
      },
      withdrawVerdict: (_, world) => withdrawLatest(conveyor.bottles(world)),
      faults: { 'blocked-nozzle': blockedNozzle(nozzles), 'low-flow': lowFlow },
      create: () => ({ open: false, blocked: new Array(nozzles).fill(false), flow: 1, spilled: 0 }),
      step(state, world) {
        // A parameter can change the number of nozzles during a run.
        if (state.blocked.length !== nozzles)
          state.blocked = Array.from({ length: nozzles }, (_, nozzle) => state.blocked[nozzle] ?? false);
        // The program set the output at the instant of the tick before, so it held for the whole of this one.
        const open = isOutputOn(world.rack, valve);
        if (open) pour(state, world);
        else if (state.open) close(state, world);
        state.open = open;
        inspect(world);
      },
    };
  },
};
