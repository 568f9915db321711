import { InputError, type Notice } from '../../text/input-error.js';
import { isNumeric } from '../numbers.js';
import type { Channel } from '../recording.js';
import { filledWidth, type Row } from '../table/rows.js';
import { channelAt } from './head.js';

const TITLE_KEY = /^(File|Start(time|Record)?|End(time|Record)?)( of export)?$/i;
const PROPERTY_KEY =
  /^(Symbol\w+|Data-Type|SampleTime.*|VariableSize|Index(Group|Offset)|NetID|Port|Offset|ScaleFactor|BitMask|Unit.*)$/i;

/** A time column and the channels after it, up to but not including `end`. Columns count from 0. */
export interface Group {
  time: number;
  end: number;
}

export interface Header {
  /** The last line of the names and properties. */
  lastLine: number;
  groups: Group[];
  channels: Channel[];
  /** The columns for which the scope has a scale or an offset. */
  scaled: Set<number>;
  notices: Notice[];
}

/** Every row of the header repeats its key above each time column. */
function groupsOf({ cells }: Row, width: number): Group[] {
  const times = cells.flatMap((cell, i) => (cell.toLowerCase() === cells[0].toLowerCase() ? [i] : []));
  return times.map((time, i) => ({ time, end: times[i + 1] ?? width }));
}

/** Under blanks as separators a name may fall into several cells, which only a lone channel can have back. */
function rejoinNames(names: Row, groups: readonly Group[]): string[] {
  const written = groupsOf(names, names.cells.length);
  return groups.flatMap(({ time, end }, i) => {
    const words = names.cells.slice(written[i]?.time, written[i]?.end).slice(1);
    const labels = end - time === 2 ? [words.join(' ')] : words.join(' ').split(/ (?![[(])/);
    return ['Name', ...(labels.length === end - time - 1 ? labels : Array<string>(end - time - 1).fill(''))];
  });
}

export function readHeader(file: string, rows: readonly Row[], separator: string): Header {
  // The export's own title is keyed `Name` too.
  const at = rows.findIndex(({ cells }, i) => /^Name$/i.test(cells[0]) && !TITLE_KEY.test(rows[i + 1]?.cells[0] ?? ''));
  if (at < 0)
    throw new InputError('this TwinCAT Scope file has no "Name" row for its channels; export it with names', { file });
  const names = rows[at];
  let first = rows.findIndex(({ cells }, i) => i > at && isNumeric(cells[0]));
  if (first < 0) throw new InputError('found no samples under the names', { file, line: names.line });
  const firstWidth = rows[first].cells.length;
  // A faulty first row is data, to be refused as such, and not one more property.
  while (
    first - 1 > at &&
    rows[first - 1].line === rows[first].line - 1 &&
    !PROPERTY_KEY.test(rows[first - 1].cells[0])
  )
    first--;
  const properties = rows.slice(at + 1, first);
  const property = (key: string): Row | undefined => properties.find(({ cells }) => cells[0] === key);

  const blanks = separator === ' ';
  const ruler = (blanks && (property('Data-Type') ?? property('SymbolName'))) || names;
  const named = groupsOf(ruler, filledWidth(ruler.cells));
  let groups = named;
  if (blanks && ruler === names && filledWidth(names.cells) !== firstWidth) {
    if (named.length === 1) groups = [{ time: 0, end: firstWidth }];
    else if (firstWidth === 2 * named.length) groups = named.map((_, i) => ({ time: 2 * i, end: 2 * i + 2 }));
    else
      throw new InputError('blanks both part the columns and stand in their names; export with another separator', {
        file,
        line: names.line,
      });
  }
  const width = groups[groups.length - 1].end;
  const labels = blanks ? rejoinNames(names, groups) : names.cells;
  const aligned = (key: string): string[] => {
    const cells = property(key)?.cells ?? [];
    return filledWidth(cells) <= width && groups.every(({ time }) => cells[time] === key) ? cells : [];
  };
  const [symbols, units, factors, offsets] = ['SymbolName', 'Unit', 'ScaleFactor', 'Offset'].map(aligned);
  const columns = groups.flatMap(({ time, end }) => Array.from({ length: end - time - 1 }, (_, i) => time + 1 + i));
  const message = 'some names are missing or cannot be told apart, so those channels go by symbol or by column';
  return {
    lastLine: rows[first - 1].line,
    groups,
    channels: columns.map((i) => {
      const channel = channelAt(i, labels[i] || symbols[i] || '');
      // A unit is followed by its quantity, as in `V (Voltage)`, and no unit is `(None)`.
      const unit = units[i]?.replace(/\([^()]*\)$/, '').trim();
      return unit ? { ...channel, unit } : channel;
    }),
    scaled: new Set(columns.filter((i) => (factors[i] || '1') !== '1' || (offsets[i] || '0') !== '0')),
    notices: columns.some((i) => !labels[i]) ? [{ file, line: names.line, message }] : [],
  };
}
