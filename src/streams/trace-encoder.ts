import { defer, finalize, from, Observable } from 'rxjs';
import { POSITION_PORTS } from '../motion/ports.js';
import type { Feed, FeedSample } from '../twin/feed.js';
import type { ClockOptions } from './clock.js';
import { counting, type MasterSample } from './master.js';
import { knownKeys, oneOf } from './options.js';
import { unpacedClock } from './unpaced-clock.js';

/** `through` defaults to the feed's length (a loop has none), and `gates` are asked beside the feed's own. */
export interface TraceEncoderOptions extends Omit<ClockOptions, 'from'> {
  /** Such as `enc1`. Needed when the feed drives more than one. */
  port?: string;
  /** Default `unpacedClock`. */
  clock?: (options: ClockOptions) => Observable<number>;
}

const played = new WeakSet<Feed>();

function play(feed: Feed, options: TraceEncoderOptions): Observable<MasterSample> {
  const ports = feed.start.signals.map((signal) => POSITION_PORTS[signal]);
  if (ports.length === 0) throw new RangeError('traceEncoder: the feed has no positions');
  const port = oneOf('traceEncoder: port', options.port ?? (ports.length === 1 ? ports[0] : undefined), ports);
  const column = ports.indexOf(port as string);
  if (played.has(feed))
    throw new Error('traceEncoder: a feed plays once; give a function that opens it to play it again');
  played.add(feed);

  const { clock = unpacedClock, through = feed.ticks, gates = [] } = options;
  const sample: FeedSample = { positions: [...feed.start.positions], edges: [] };
  const countAt = (tick: number): number => {
    sample.edges.length = 0;
    feed.read(tick, sample);
    return sample.positions[column];
  };
  return clock({ through, gates: [feed, ...gates] }).pipe(
    counting('traceEncoder', () => ({ initial: feed.start.positions[column], countAt })),
  );
}

/**
 * A recorded encoder. It brings its own clock, because that clock has to wait for the feed.
 *
 * Given a function, each subscription opens a feed and closes it at the end. Given a feed, the caller closes it.
 */
export function traceEncoder(
  feed: Feed | (() => Promise<Feed>),
  options: TraceEncoderOptions = {},
): Observable<MasterSample> {
  knownKeys('traceEncoder', options, ['port', 'clock', 'through', 'gates']);
  if (typeof feed !== 'function') {
    if (!feed?.start) throw new TypeError('traceEncoder takes an open feed, or a function that opens one');
    return defer(() => play(feed, options));
  }
  return new Observable<MasterSample>((subscriber) => {
    // The feed is closed even if the subscriber left while it was opening. By then there is nobody to tell of a failure.
    const close = (opened: Feed): void => void opened.close().catch(() => {});
    from(feed()).subscribe({
      next: (opened) => {
        if (subscriber.closed) close(opened);
        else
          defer(() => play(opened, options))
            .pipe(finalize(() => close(opened)))
            .subscribe(subscriber);
      },
      error: (error: unknown) => subscriber.error(error),
    });
  });
}
