import { InputError } from '../text/input-error.js';
import { type Channel, quote } from './recording.js';

const MOST_LISTED = 60;

/** Parts `time [s]` or `Position (mm)` into name and unit. */
export function splitUnit(label: string): { name: string; unit?: string } {
  const match = /[[(]([^[\]()]*)[\])]$/.exec(label);
  return match ? { name: label.slice(0, match.index).trim(), unit: match[1].trim() } : { name: label };
}

export function listChannels(channels: readonly Channel[]): string {
  const lines = channels.slice(0, MOST_LISTED).map(({ column, name }) => `\n  ${column}  ${quote(name, 160)}`);
  return lines.join('') + (channels.length > MOST_LISTED ? `\n  and ${channels.length - MOST_LISTED} more` : '');
}

/** The one channel that `--map port=wanted` means. */
export function findChannel(file: string, channels: readonly Channel[], port: string, wanted: string): Channel {
  const fold = (text: string): string => text.normalize().toLowerCase();
  const folded = fold(wanted.trim());
  const byName: ((channel: Channel) => boolean)[] = [
    ({ name }) => fold(name) === folded,
    ({ name }) => fold(splitUnit(name).name) === folded,
    ({ name }) => folded !== '' && fold(name).includes(folded),
  ];
  const byNumber = ({ column }: Channel): boolean => column === Number(folded);
  const byExactName = ({ name }: Channel): boolean => name === wanted;
  for (const test of /^\d+$/.test(folded) ? [byNumber, byExactName] : [byExactName, ...byName]) {
    const found = channels.filter(test);
    if (found.length === 1) return found[0];
    if (found.length > 1)
      throw new InputError(
        `--map ${port}=${wanted} fits several channels; give the whole name or the number:${listChannels(found)}`,
        { file },
      );
  }
  const foreign = /[^ -~]/.test(wanted) ? ' If the names look garbled, give the code page with --encoding.' : '';
  throw new InputError(
    `--map ${port}=${wanted} fits no channel.${foreign} The channels are:${listChannels(channels)}`,
    { file },
  );
}
