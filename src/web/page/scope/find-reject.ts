/** The reject before or after a tick. The timeline names only the first in each slot; the rest are in the journal. */
import type { Timeline } from '../../protocol.js';
import { api } from '../api.js';
import { MINUTE_TICKS } from './format.js';

interface Reject {
  tick: number;
  message: string;
}

const SLOTS = 1000;

/** The first or the last in a range, reading a minute at a time from that end. */
async function search(twin: string, from: number, to: number, direction: 1 | -1): Promise<Reject | undefined> {
  for (let done = 0; from + done <= to; done += MINUTE_TICKS) {
    const start = direction > 0 ? from + done : Math.max(from, to - done - MINUTE_TICKS + 1);
    const end = direction > 0 ? Math.min(to, start + MINUTE_TICKS - 1) : to - done;
    const { events } = await api.stretch(twin, start, end);
    const rejects = events.filter(({ kind, good, tick }) => kind === 'part' && !good && tick >= start);
    if (rejects.length > 0) return rejects.at(direction > 0 ? 0 : -1);
  }
  return undefined;
}

export async function findReject(
  twin: string,
  { firstTick, lastTick, marks }: Timeline,
  tick: number,
  direction: 1 | -1,
): Promise<Reject | undefined> {
  const rejects = marks.filter(({ kind }) => kind === 'reject').sort((one, other) => one.tick - other.tick);
  const behind = rejects.findLast((mark) => (direction > 0 ? mark.tick <= tick : mark.tick < tick));
  const ahead = rejects.find((mark) => mark.tick > (behind?.tick ?? -1));
  if (!behind || behind.count === 1) return direction > 0 ? ahead : behind;
  // Slots double in width as the journal grows, so this is more than the widest that they can be.
  const slotTicks = 3 * Math.ceil((lastTick - firstTick + 1) / SLOTS);
  const slotEnd = Math.min(behind.tick + slotTicks, ahead?.tick ?? lastTick);
  if (direction > 0) return (await search(twin, tick + 1, slotEnd, 1)) ?? ahead;
  return (await search(twin, behind.tick, Math.min(slotEnd, tick - 1), -1)) ?? behind;
}
