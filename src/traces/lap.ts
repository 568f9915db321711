import { InputError } from '../text/input-error.js';
import { readBindings } from './kinds/read-bindings.js';
import type { Recording } from './recording.js';
import type { ChannelSurvey } from './survey.js';
import { Track } from './track.js';

interface Pass {
  tracks: Track[];
  pieces: AsyncGenerator<void>;
}

/** Channels on the same rows share a pass. Others get their own, so that none piles up while another is sought. */
function openPasses(recording: Recording, tracks: readonly Track[]): Pass[] {
  const groups = new Map<string, Track[]>();
  for (const track of tracks) {
    const { samples, firstLine, lastLine, lastNanoseconds, binding } = track.outline;
    const key = binding.second ? binding.port : [samples, firstLine, lastLine, lastNanoseconds].join();
    groups.set(key, [...(groups.get(key) ?? []), track]);
  }
  return [...groups.values()].map((group) => {
    const taps = group.map(({ outline, sink }) => ({ binding: outline.binding, sink }));
    return { tracks: group, pieces: readBindings(recording, taps, []) };
  });
}

/** One reading of a recording's bound channels, in the recording's own time. */
export class Lap {
  readonly signals: Track[];
  readonly inputs: Track[];
  private readonly tracks: Track[];
  private readonly passes: Pass[];

  constructor(
    private readonly recording: Recording,
    channels: readonly ChannelSurvey[],
  ) {
    this.tracks = channels.map((channel) => new Track(channel));
    this.signals = this.tracks.filter(({ outline }) => outline.binding.kind === 'position');
    this.inputs = this.tracks.filter(({ outline }) => outline.binding.kind === 'input');
    this.passes = openPasses(recording, this.tracks);
  }

  /** Goes to where the playing starts. At time 0 that is the first row, and not the last row of that instant. */
  async seek(nanoseconds: number, mayRewind: boolean): Promise<void> {
    await this.readTo(nanoseconds, nanoseconds > 0);
    if (mayRewind) for (const track of this.tracks) track.mark();
  }

  /** Goes back to the start, if all since then is still in memory. */
  rewind(): boolean {
    return this.tracks.every((track) => track.rewind());
  }

  covers(nanoseconds: number): boolean {
    for (const track of this.tracks) if (!track.covers(nanoseconds)) return false;
    return true;
  }

  async readTo(nanoseconds: number, skipping = false): Promise<void> {
    for (const { tracks, pieces } of this.passes)
      for (let done = false; ; done = (await pieces.next()).done === true) {
        if (skipping) for (const track of tracks) track.moveTo(nanoseconds);
        if (tracks.every((track) => track.covers(nanoseconds))) break;
        if (done)
          throw new InputError('the trace became shorter while it was being read', { file: this.recording.file });
        for (const track of tracks) track.dropPast();
      }
  }

  async close(): Promise<void> {
    await Promise.all(this.passes.map(({ pieces }) => pieces.return(undefined)));
  }
}
