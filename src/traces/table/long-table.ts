import { InputError, type Notice } from '../../text/input-error.js';
import { splitUnit } from '../names.js';
import { isMissing, isNumeric } from '../numbers.js';
import { quote, type Recording } from '../recording.js';
import { isStamp } from '../stamps.js';
import { byOwnTimes } from './own-times.js';
import { MOST_COLUMNS } from './rows.js';
import { byColumns, findTable, runPass, startPass, type Table, type TableOptions } from './table.js';

const NAME_COLUMN = /^(series|metric|name|tag|tag ?name|channel|signal|sensor|variable|var ?name)$/i;
const VALUE_COLUMN = /^((var)?value|wert|valeur|valore?)$/i;
const LEAST_ROWS_IN_TURNS = 6;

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

/** A column of text that keeps coming back to the same few words tells series apart, whose rows take turns. */
function noticeTurns({ file, shape }: Table): Notice[] {
  const { names, body } = shape;
  if (body.length < LEAST_ROWS_IN_TURNS) return [];
  const isWord = (cell = ''): boolean => !isNumeric(cell) && !isMissing(cell) && !isStamp(cell);
  const column = names.findIndex((_, i) => {
    if (!body.every(({ cells }) => isWord(cells[i]))) return false;
    const words = body.map(({ cells }) => cells[i]);
    const changes = words.filter((word, row) => row > 0 && word !== words[row - 1]).length;
    return changes > words.length / 2 && new Set(words).size <= words.length / 3;
  });
  if (column < 0) return [];
  const message = `the rows take turns under ${quote(names[column])}; if they are separate series, each channel mixes them, so export one series`;
  return [{ file, line: body[1].line, message }];
}

/** The reader for a table with a column for each channel, or with a row for each sample. */
export async function openAnyTable(file: string, head: readonly string[], options: TableOptions): Promise<Recording> {
  const table = findTable(file, head, options);
  const { names, body } = table.shape;
  const nameColumn = names.findIndex((name, i) => NAME_COLUMN.test(name) && !isNumeric(body[0].cells[i] ?? ''));
  const valueColumn = names.findIndex((name) => VALUE_COLUMN.test(name));
  const long = nameColumn >= 0 && valueColumn >= 0 && table.time.kind !== 'period';
  if (long) return byRows(table, nameColumn, valueColumn);
  return byOwnTimes(table) ?? byColumns({ ...table, notices: [...table.notices, ...noticeTurns(table)] });
}
