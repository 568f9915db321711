import { InputError, type Notice } from '../../text/input-error.js';
import { splitUnit } from '../names.js';
import { isNumeric } from '../numbers.js';
import type { Recording } from '../recording.js';
import { MOST_COLUMNS } from './rows.js';
import { byColumns, findTable, runPass, startPass, type Table, type TableOptions } from './table.js';

const NAME_COLUMN = /^(series|metric|name|tag|tag ?name|channel|signal|variable)$/i;
const VALUE_COLUMN = /^(value|wert)$/i;

type Visit = (name: string, nanoseconds: number, value: number, line: number) => void;

/** One row per sample, with the channel's name in a cell. Its channels are known only after a pass. */
async function byRows(table: Table, nameColumn: number, valueColumn: number): Promise<Recording> {
  const { file, shape } = table;
  const visitRows = (visit: Visit, found: Notice[]): AsyncGenerator<void> => {
    const pass = startPass(table, [
      {
        channel: { name: shape.names[valueColumn], column: valueColumn + 1 },
        sink: (nanoseconds, value, line) => visit(pass.current?.cells[nameColumn] ?? '', nanoseconds, value, line),
      },
    ]);
    return runPass(table, pass, found);
  };
  const names = new Set<string>();
  let origin = 0;
  const note: Visit = (name, nanoseconds, _, line) => {
    origin = Math.min(origin, nanoseconds);
    if (names.add(name).size > MOST_COLUMNS)
      throw new InputError(`the table is past the limit of ${MOST_COLUMNS} channels`, { file, line });
  };
  for await (const _ of visitRows(note, []));
  return {
    file,
    layout: 'long table',
    notices: table.notices,
    channels: [...names].map((name, i) => ({ name, column: i + 1, unit: splitUnit(name).unit })),
    read: (taps, found) =>
      visitRows((name, nanoseconds, value, line) => {
        for (const { channel, sink } of taps) if (channel.name === name) sink(nanoseconds - origin, value, line);
      }, found),
  };
}

/** The reader for a table with a column for each channel, or with a row for each sample. */
export async function openAnyTable(file: string, head: readonly string[], options: TableOptions): Promise<Recording> {
  const table = findTable(file, head, options);
  const { names, body } = table.shape;
  const nameColumn = names.findIndex((name, i) => NAME_COLUMN.test(name) && !isNumeric(body[0].cells[i] ?? ''));
  const valueColumn = names.findIndex((name) => VALUE_COLUMN.test(name));
  const long = nameColumn >= 0 && valueColumn >= 0 && table.time.kind !== 'period';
  return long ? byRows(table, nameColumn, valueColumn) : byColumns(table);
}
