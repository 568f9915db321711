/** Reads a cam table from a spreadsheet's text: a master and a follower column, and by name a column of slopes. */
import { type CamForm, type CamPoints, camFault, MOST_CAM_ROWS } from '../../motion/cam/table.js';
import { InputError } from '../../text/input-error.js';

interface Row {
  line: number;
  cells: string[];
}

/** A space stands for any run of blanks. */
const SEPARATORS = [';', '\t', ',', '|', ' '];
const SAMPLED_LINES = 50;
const LONGEST_LINE = 4096;
const SKIPPED = /^(#|\/\/|['%](?![-\d])|sep=.$|"sep=."$|[\s,;|"]*$|[-|: ]+$)/i;
const NUMERIC = /^[+-]?[.,]?\d[\d.,' ]*(e[+-]?\d+)?$/i;
/** A cell that a spreadsheet failed to work out, or to fit in its column. It starts like a comment, but is a row. */
const FAILED_CELL = /^(#[A-Z/0]+[!?]|#N\/?[AV]\b|#+ *[,;\t] *[-#\d])/;
const NAMES = [/master|leader/i, /follower|slave/i, /slope/i];
const NOTATIONS = {
  '.': /^[+-]?((\d+|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ',': /^[+-]?((\d+|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};
type Mark = keyof typeof NOTATIONS;

function split(text: string, separator: string): string[] {
  const cells = [''];
  let quoted = false;
  for (const character of separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text) {
    if (character === '"') quoted = !quoted;
    else if (character === separator && !quoted) cells.push('');
    else cells[cells.length - 1] += character;
  }
  while (cells.length > 0 && cells[cells.length - 1].trim() === '') cells.pop();
  return cells.map((cell) => cell.trim());
}

/** Line by line, so that a file is refused before it has been split whole. */
function keptLines(text: string, file: string): { content: string; line: number }[] {
  const lines: { content: string; line: number }[] = [];
  let line = 0;
  for (const [, content] of text.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    line++;
    if (!FAILED_CELL.test(content.trim()) && SKIPPED.test(content.trim())) continue;
    if (content.length > LONGEST_LINE)
      throw new InputError(`a line has at most ${LONGEST_LINE} characters`, { file, line });
    if (lines.push({ content, line }) > MOST_CAM_ROWS + SAMPLED_LINES)
      throw new InputError(`a cam table has at most ${MOST_CAM_ROWS} rows`, { file });
  }
  return lines;
}

/** Decimal commas part a row into numbers too, but leave a cell between them that is none. */
function merit(cells: string[]): number {
  const numbers = cells.filter(isNumber).length;
  if (numbers < 2) return 0;
  return numbers === cells.filter(Boolean).length ? 3 : 2;
}

function readRows(text: string, file: string): Row[] {
  const lines = keptLines(text.replaceAll('\ufeff', '').replaceAll('\u2212', '-'), file);
  const sample = lines.slice(0, SAMPLED_LINES);
  const scores = SEPARATORS.map((separator) =>
    sample.reduce((sum, { content }) => sum + merit(split(content, separator)), 0),
  );
  const separator = SEPARATORS[scores.indexOf(Math.max(...scores))];
  return lines.map(({ content, line }) => ({ line, cells: split(content, separator) }));
}

function isNumber(cell: string): boolean {
  return NOTATIONS['.'].test(cell) || NOTATIONS[','].test(cell);
}

/** The master's, the follower's and the slopes' columns. A third column is never guessed: it may be a row number. */
function chooseColumns(heads: Row[], rows: Row[], file: string): number[] {
  for (const { cells } of heads) {
    const named = NAMES.map((name, which) =>
      cells.findIndex((cell) => name.test(cell) && (which === 2 || !NAMES[2].test(cell))),
    );
    if (named[0] >= 0 && named[1] >= 0 && named[0] !== named[1]) return named;
    if (named[2] === 2) return [0, 1, 2];
  }
  const first = Math.min(...rows.map(({ cells }) => cells.findIndex((cell) => cell !== '')));
  const wide = rows.find(({ cells }) => cells.length > first + 2);
  if (!wide) return [first, first + 1, -1];
  throw new InputError(
    `this row has ${wide.cells.length - first} values; give two, or name the columns master, follower and slope in a header`,
    { file, line: wide.line },
  );
}

/** The first cell that can be read in only one way decides. A mark before three digits alone could be either. */
function chooseMark(rows: Row[], semicolons: boolean, file: string): Mark {
  for (const cell of rows.flatMap(({ cells }) => cells)) {
    const [point, comma] = [NOTATIONS['.'].test(cell), NOTATIONS[','].test(cell)];
    if (point !== comma) return point ? '.' : ',';
  }
  const [usual, other]: Mark[] = semicolons ? [',', '.'] : ['.', ','];
  for (const { cells, line } of rows) {
    const cell = cells.find((each) => each.includes(other) && isNumber(each));
    if (cell === undefined) continue;
    throw new InputError(`"${cell}" could hold decimals or thousands; save it without thousands marks`, { file, line });
  }
  return usual;
}

/** `form` adds the checks that depend on the shape. Throws an `InputError` with the file, line and cause. */
export function parseCamTable(text: string, file: string, form: CamForm = {}): CamPoints {
  const all = readRows(text, file);
  // A row with any number in it is data, so that a mistyped first row is refused and not taken for a header.
  const start = all.findIndex(({ cells }) => cells.some((cell) => NUMERIC.test(cell) || FAILED_CELL.test(cell)));
  if (start < 0) throw new InputError('there are no rows of a master and a follower position', { file });
  const rows = all.slice(start);
  const columns = chooseColumns(all.slice(0, start).reverse(), rows, file);
  const width = Math.max(2, ...all.slice(0, start).map(({ cells }) => cells.length));
  const ragged = start > 0 && rows.find(({ cells }) => cells.length > Math.max(width, columns[1] + 1));
  if (ragged) throw new InputError('this row has more values than the header has names', { file, line: ragged.line });
  const picked = rows.map(({ line, cells }) => ({ line, cells: columns.map((column) => cells[column] ?? '') }));
  const mark = chooseMark(picked, /\d"? *;/.test(text), file);

  const read = ({ line, cells }: Row, column: number): number => {
    const cell = cells[column];
    if (NOTATIONS[mark].test(cell))
      return Number(cell.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '').replace(',', '.')) + 0;
    const name = ['master position', 'follower position', 'slope'][column];
    const wanted = isNumber(cell)
      ? `written with a decimal ${mark === '.' ? 'point' : 'comma'} like the rest`
      : 'a number';
    const reason = cell === '' ? `the ${name} is missing` : `the ${name} "${cell.slice(0, 40)}" is not ${wanted}`;
    throw new InputError(reason, { file, line });
  };
  const values = picked.map((row) => [read(row, 0), read(row, 1), row.cells[2] === '' ? null : read(row, 2)] as const);
  const points: CamPoints = {
    masters: values.map((row) => row[0]),
    followers: values.map((row) => row[1]),
    ...(columns[2] >= 0 && { slopes: values.map((row) => row[2]) }),
  };
  const fault = camFault(points, form);
  if (!fault) return points;
  const reason = fault.row > 0 ? `row ${fault.row}: ${fault.reason}` : fault.reason;
  throw new InputError(reason, { file, line: rows[fault.row - 1]?.line });
}
