/** What each port would get from a recording under the flags given. */
import { InputError, type Notice } from '../text/input-error.js';
import type { Binding } from './bindings.js';
import type { Kind } from './kinds/kind.js';
import { readBindings } from './kinds/read-bindings.js';
import type { Recording, SampleSink } from './recording.js';
import { unwrapping } from './rollover.js';
import { ChannelSurvey } from './survey.js';

/** In counts, at the rows' own times. An input's are its readings. */
export interface PortDescription {
  port: string;
  channels: string[];
  as: Kind | 'input';
  first: number;
  last: number;
  min: number;
  max: number;
}

/** Makes a run's own checks. If they refuse the file, that is a warning and no port is described. */
export async function describePorts(
  recording: Recording,
  bindings: readonly Binding[],
  warnings: Notice[],
): Promise<PortDescription[]> {
  const taps = bindings.map((binding) => {
    const { port, kind, as, channel, second, scale = 1, wrap } = binding;
    const channels = second ? [channel.name, second.name] : [channel.name];
    const outline: PortDescription = {
      port,
      channels,
      as: kind === 'input' ? kind : as,
      first: 0,
      last: 0,
      min: 0,
      max: 0,
    };
    const survey = new ChannelSurvey(recording.file, binding);
    const count: SampleSink = (_, value) => {
      outline.last = Math.round(value * scale) || 0;
      if (survey.samples === 1) outline.first = outline.min = outline.max = outline.last;
      outline.min = Math.min(outline.min, outline.last);
      outline.max = Math.max(outline.max, outline.last);
    };
    const next = wrap === undefined ? count : unwrapping(wrap, count);
    const sink = (nanoseconds: number, value: number, line: number, velocity?: number): void => {
      survey.see(nanoseconds, value, line, velocity);
      next(nanoseconds, value, line);
    };
    return { binding, sink, survey, outline };
  });
  try {
    for await (const _ of readBindings(recording, taps, warnings));
    warnings.push(...taps.flatMap(({ survey }) => survey.finish()));
    return taps.map(({ outline }) => outline);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push({ file: error.file, line: error.line, message: `a run would be refused: ${error.reason}` });
    return [];
  }
}
