/** What a feed has met since this process began to listen. Messages are counted, unless a name says otherwise. */
export interface FeedCounts {
  /** Of every kind. */
  messages: number;
  samples: number;
  /** Came, wholly or in part, after their ticks had run. */
  late: number;
  repeated: number;
  /** Came after a later one, but in time. */
  reordered: number;
  malformed: number;
  /** Missing from the sequence when their ticks ran. */
  lost: number;
  /** Stamped far ahead of the sender's clock as it was known. */
  early: number;
  /** Found the buffer full. */
  overflowed: number;
  /** Times that the sender's clock was taken up afresh. */
  clockJumps: number;
  /** Times that the twin's masters went on from where they were, and not from where the line's are. */
  slips: number;
  staleTicks: number;
}

export interface FeedHealth extends FeedCounts {
  stale: boolean;
  delayMilliseconds: number;
  /** How far the samples reach beyond the last tick. */
  bufferedMilliseconds: number;
  /** Since the last message that could be read. */
  silentMilliseconds: number;
  /** For each position port, the twin's counts less the line's. */
  offsets: Record<string, number>;
}

export function noCounts(): FeedCounts {
  return {
    messages: 0,
    samples: 0,
    late: 0,
    repeated: 0,
    reordered: 0,
    malformed: 0,
    lost: 0,
    early: 0,
    overflowed: 0,
    clockJumps: 0,
    slips: 0,
    staleTicks: 0,
  };
}
