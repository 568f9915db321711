import type { Command } from 'commander';
import { INPUT_PORTS, POSITION_PORTS } from '../../motion/ports.js';
import { locate } from '../../text/input-error.js';
import type { ChannelDescription, Description } from '../../traces/describe.js';
import { count, decimal, plural, signed, table } from '../display/format.js';
import { addReadingFlags, type TraceFlags, traceOptions } from '../flags/trace.js';
import { print, printJson, warn } from '../terminal.js';

const figure = (value: number | null): string =>
  value === null ? '' : String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));

function channelRow(channel: ChannelDescription): string[] {
  const { name, unit, rate, duration } = channel;
  return [
    String(channel.column),
    unit && !name.includes(unit) ? `${name} [${unit}]` : name,
    count(channel.samples) + (channel.complete || channel.samples === 0 ? '' : '+'),
    rate === null ? '' : `${channel.even ? '' : '~'}${Number(rate.toPrecision(4))} Hz`,
    duration === null ? '' : `${decimal(duration)} s`,
    ...[channel.first, channel.last, channel.min, channel.max].map(figure),
    channel.plot || channel.holds,
  ];
}

function portLines({ ports }: Description): string[] {
  const rows = ports.map(({ port, channels, as, first, last, min, max }) => [
    port,
    channels.join(', '),
    as,
    ...[first, last, min, max].map(figure),
    as === 'input' ? '' : signed(last - first),
  ]);
  return ['Ports, in counts', ...table([['Port', 'From', 'As', 'First', 'Last', 'Min', 'Max', 'Travel'], ...rows])];
}

/** Flags for the channel that looks most like a master. It is a start, and the user knows better. */
function suggestFlags({ channels, timed }: Description): string {
  const period = timed ? '' : ' --period TIME';
  const ports = [...POSITION_PORTS, ...INPUT_PORTS];
  if (channels.some(({ name }) => ports.includes(name.split(/[[(]/)[0].trim().toLowerCase()))) return period;
  const moving = channels.filter(({ min, max, complete }) => complete && min !== max);
  const numbers = moving.filter(({ holds }) => holds !== 'on/off');
  if (numbers.length === 0 && moving.length >= 2) {
    const kind = /dir/i.test(moving[1].name) ? 'step-dir' : 'quadrature';
    return `${period} --map enc1=${moving[0].column},${moving[1].column} --as enc1=${kind}`;
  }
  const isSpeed = ({ name, unit }: ChannelDescription): boolean => /vel|speed|rpm|\/(s|min)\b/i.test(`${name} ${unit}`);
  // A master keeps going one way, so it ends about as far from its start as it ever gets.
  const progress = ({ first, last, min, max }: ChannelDescription): number =>
    Math.abs(Number(last) - Number(first)) / (Number(max) - Number(min));
  const positions = numbers.filter((each) => /pos|enc|count/i.test(each.name) && !isSpeed(each));
  const best = positions.sort((a, b) => progress(b) - progress(a))[0] ?? numbers.find(isSpeed);
  if (!best) return `${period} --map enc1=NUMBER`;
  const scale = best.holds === 'fractions' || isSpeed(best) ? ' --scale enc1=COUNTS_PER_UNIT' : '';
  return `${period} --map enc1=${best.column}${isSpeed(best) ? ' --as enc1=velocity' : ''}${scale}`;
}

async function trace(file: string, flags: TraceFlags & { json?: boolean }): Promise<void> {
  const { describeRecording } = await import('../../traces/describe.js');
  const description = await describeRecording(file, traceOptions(flags));
  const { layout, channels, assumed, warnings } = description;
  if (flags.json) printJson(description);
  else
    print(
      `${description.file}: ${layout}, ${plural(channels.length, 'channel')}`,
      '',
      ...table([
        ['#', 'Channel', 'Samples', 'Rate', 'Length', 'First', 'Last', 'Min', 'Max', 'Plot'],
        ...channels.map(channelRow),
      ]),
      ...(assumed.length > 0 ? ['', 'How it was read'] : []),
      ...assumed.map(({ line, message }) => `  ${locate({ line, message })}`),
      '',
      ...(description.ports.length > 0
        ? portLines(description)
        : [
            'To play it, with the port of your master and the reading flags that you gave here',
            `  lineshaft run TARGET --trace FILE${suggestFlags(description)}`,
          ]),
    );
  warn(flags.json ? [...assumed, ...warnings] : warnings);
}

export function addTrace(lineshaft: Command): void {
  const command = lineshaft
    .command('trace')
    .description('say what a recording holds, how it was read, and what is wrong with it')
    .argument('<file>', 'a recording, or an InfluxDB URL')
    .option('--json', 'print the result as one JSON object');
  addReadingFlags(command).action(trace);
}
