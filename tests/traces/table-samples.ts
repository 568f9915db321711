import { locate } from '../../src/text/input-error.js';
import { openRecording } from '../../src/traces/open-recording.js';

/** Every channel of a source by name, as [milliseconds, value] pairs, and what was said of it. */
export async function readSamples(source, options = {}) {
  const recording = await openRecording(source, options);
  const channels = Object.fromEntries(recording.channels.map(({ name }) => [name, []]));
  const taps = recording.channels.map((channel) => ({
    channel,
    sink: (nanoseconds, value) => channels[channel.name].push([nanoseconds / 1e6, value]),
  }));
  const notices = [...recording.notices];
  for await (const _ of recording.read(taps, notices));
  return { ...recording, channels, said: notices.map(locate).join('\n') };
}
