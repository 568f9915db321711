/** What a recording holds, and what is wrong with it. */
import { InputError, type Notice } from '../text/input-error.js';
import { bindPorts } from './bindings.js';
import { Sketch } from './checks/sketch.js';
import { TimingWatch } from './checks/timing-watch.js';
import { ValueWatch } from './checks/value-watch.js';
import { describePorts, type PortDescription } from './describe-ports.js';
import { unitOf } from './kinds/kind.js';
import { openRecording } from './open-recording.js';
import { type Channel, distinct, quote, type Recording, type TraceOptions } from './recording.js';

const PLOT_WIDTH = 32;
const MOST_FAULTY_CHANNELS = 32;
/** Far past what a run takes, so that a file with the wrong time unit is still described. */
const FURTHEST_NANOSECONDS = 1e40;
/** Such signals jump by nature, and have no counter to roll over. */
const NOT_A_COUNTER = /veloc|speed|accel|torque|current(?!\W?pos|_pos)|volt|power|error/i;

/** Times are in seconds and the rate in hertz. What is not known is null. */
export interface ChannelDescription {
  name: string;
  column: number;
  unit: string | null;
  holds: 'whole numbers' | 'fractions' | 'on/off' | 'no numbers';
  samples: number;
  duration: number | null;
  period: number | null;
  rate: number | null;
  even: boolean | null;
  first: number | null;
  last: number | null;
  min: number | null;
  max: number | null;
  plot: string;
  /** False if a fault stopped the reading, so that the figures are of the part before it. */
  complete: boolean;
}

export interface Description {
  file: string;
  layout: string;
  /** False if the rows have no times. */
  timed: boolean;
  channels: ChannelDescription[];
  /** Of the ports that the options bind. */
  ports: PortDescription[];
  /** What was assumed in opening it. */
  assumed: Notice[];
  warnings: Notice[];
}

class Profile {
  readonly values = new ValueWatch();
  readonly timing = new TimingWatch();
  complete = false;
  private readonly sketch = new Sketch();
  private earliest = Number.POSITIVE_INFINITY;
  private latest = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly file: string,
    readonly channel: Channel,
  ) {}

  readonly sink = (nanoseconds: number, value: number, line: number): void => {
    if (!(Math.abs(nanoseconds) < FURTHEST_NANOSECONDS))
      throw new InputError("the row's time is too far from the first row's", { file: this.file, line });
    if (nanoseconds < this.earliest) this.earliest = nanoseconds;
    if (nanoseconds > this.latest) this.latest = nanoseconds;
    this.values.see(nanoseconds, value, line);
    this.timing.see(nanoseconds, line);
    this.sketch.see(nanoseconds, value);
  };

  describe(timed: boolean): ChannelDescription {
    const { channel, values, timing } = this;
    const any = values.samples > 0;
    const usual = timed ? timing.usualNanoseconds : undefined;
    const numbers = values.fractional ? 'fractions' : 'whole numbers';
    return {
      name: channel.name,
      column: channel.column,
      unit: unitOf(channel) ?? null,
      holds: !any ? 'no numbers' : values.isLevel && values.least < values.most ? 'on/off' : numbers,
      samples: values.samples,
      duration: any && timed ? (this.latest - this.earliest) / 1e9 : null,
      period: usual ? Number((usual / 1e9).toPrecision(6)) : null,
      rate: usual ? Number((1e9 / usual).toPrecision(6)) : null,
      even: usual ? timing.even : null,
      first: any ? values.first : null,
      last: any ? values.last : null,
      min: any ? values.least : null,
      max: any ? values.most : null,
      plot: any ? this.sketch.draw(Math.min(PLOT_WIDTH, values.samples)) : '',
      complete: this.complete,
    };
  }
}

/** A fault that names a channel ends that channel, and the others are read again. Any other fault ends them all. */
async function profileAll(recording: Recording, warnings: Notice[]): Promise<Profile[]> {
  const ended: Profile[] = [];
  for (let channels = recording.channels; channels.length > 0; ) {
    const profiles = channels.map((channel) => new Profile(recording.file, channel));
    try {
      for await (const _ of recording.read(profiles, warnings));
      for (const profile of profiles) profile.complete = true;
      return [...ended, ...profiles];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { reason, file, line } = error;
      const readsAgain = ended.length < MOST_FAULTY_CHANNELS;
      const named = profiles.filter(({ channel }) => readsAgain && reason.includes(`under ${quote(channel.name)}`));
      const faulty = named.length > 0 ? named : profiles;
      const begun = faulty.some(({ values }) => values.samples > 0);
      if (named.length === 0 && !begun && readsAgain) throw error;
      const result = named.length > 0 ? 'the channel is described up to here' : 'the file is described up to here';
      warnings.push({ file, line, message: `${reason}; ${begun ? result : 'the channel cannot drive a port'}` });
      ended.push(...faulty);
      channels = profiles.filter((profile) => !faulty.includes(profile)).map(({ channel }) => channel);
    }
  }
  return ended;
}

async function openEvenUntimed(file: string, options: TraceOptions): Promise<[Recording, boolean]> {
  try {
    return [await openRecording(file, options), true];
  } catch (error) {
    if (!(error instanceof InputError && /no time\b[\s\S]*--period/.test(error.reason))) throw error;
    return [await openRecording(file, { ...options, periodMilliseconds: 1 }), false];
  }
}

/** Reads every channel in flat memory. It refuses only a file of which nothing can be said. */
export async function describeRecording(source: string, options: TraceOptions = {}): Promise<Description> {
  const [recording, timed] = await openEvenUntimed(source, options);
  const { file } = recording;
  const warnings: Notice[] = [];
  if (!timed)
    warnings.push({
      file,
      message:
        'found no time column, so the rate is unknown. Give the time between rows, as in --period 2ms, or name the column, as in --map time=1',
    });
  const { map = {}, as, scale, wrap } = options;
  const binds = Object.keys({ ...map, ...as, ...scale, ...wrap }).some((port) => port !== 'time');
  const bindings = binds ? bindPorts(recording, options) : [];
  const profiles = (await profileAll(recording, warnings)).sort((a, b) => a.channel.column - b.channel.column);
  for (const { channel, timing, values } of profiles) {
    const name = quote(channel.name, 160);
    warnings.push(...timing.notices(file, values.isLevel), ...values.dropouts(file, name));
    const bound = bindings.some((binding) => binding.channel === channel);
    if (!bound && !NOT_A_COUNTER.test(channel.name)) warnings.push(...values.rollovers(file, name, 'PORT'));
  }
  // The integral of a velocity means nothing without times.
  const known = bindings.filter((binding) => timed || binding.as !== 'velocity');
  const ports = await describePorts(recording, known, warnings);
  return {
    file,
    layout: recording.layout ?? 'table',
    timed,
    channels: profiles.map((profile) => profile.describe(timed)),
    ports,
    assumed: [...recording.notices],
    warnings: distinct(warnings).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  };
}
