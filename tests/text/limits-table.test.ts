import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';

/** Each row of docs/limits.md, and the constants that enforce it. */
const CONSTANTS = {
  'A twin, a scenario, a program or a file that it loads': ['text/read-text MOST_TEXT_BYTES'],
  'A table given to `lineshaft cam`': ['cli/commands/cam MOST_BYTES'],
  'Wait for a writer, if such a file is a pipe': ['text/read-text WRITER_WAIT_MILLISECONDS'],
  'Words, marks and line ends in a file': ['twin/load/yaml-document MOST_TOKENS'],
  'Nesting of keys and lists': ['twin/load/yaml-document MOST_DEPTH'],
  'A key with those above it': ['twin/load/yaml-document MOST_PATH_CHARACTERS'],
  "Items in a list or a map, such as a scenario's events": [
    'twin/load/yaml-document MOST_ITEMS',
    'twin/schema/scenario MOST_EVENTS',
  ],
  'YAML aliases': ['twin/load/yaml-document MOST_ALIASES'],
  'What the aliases stand for, written out': ['twin/load/yaml-document MOST_ALIASED_CHARACTERS'],
  Parameters: ['twin/schema/twin MOST_PARAMETERS'],
  'A formula': ['twin/schema/formula MOST_CHARACTERS'],
  "A number's power of ten, up or down": ['twin/schema/document MOST_POWER_OF_TEN'],
  'Parts in the plant': ['twin/schema/twin MOST_PARTS'],
  Axes: ['motion/ports MOST_AXES'],
  'Inputs, and outputs': ['motion/ports MOST_INPUTS', 'motion/ports MOST_OUTPUTS'],
  'Any time, also in a flag or a command': ['text/duration LONGEST_MILLISECONDS'],
  'A line or a statement, also one that is sent': [
    'controllers/6k/dispatch MOST_STATEMENT_CHARACTERS',
    'controllers/zxf/statements MOST_STATEMENT_CHARACTERS',
    'controllers/4000/statements MOST_LINE_CHARACTERS',
    'controllers/softmc/statements MOST_LINE_CHARACTERS',
    'controllers/quickstep/tokens MOST_LINE_CHARACTERS',
    'twin/schema/command MOST_STATEMENT_CHARACTERS',
  ],
  'Nesting of blocks or brackets': [
    'controllers/machine/assembler MOST_NESTING',
    'controllers/softmc/expressions MOST_EXPRESSION_DEPTH',
  ],
  'Call depth': ['controllers/machine/task MOST_CALL_DEPTH'],
  'Tasks, with sent statements that still run': ['controllers/machine/machine MOST_TASKS'],
  'Faults in one program': ['controllers/machine/assembler MOST_FAULTS'],
  '6K: programs made by `DEF`': ['controllers/6k/commands/flow MOST_PROGRAMS'],
  'softMC: cams': ['controllers/softmc/commands/declarations MOST_CAMS'],
  'softMC: rows of all cams, of all stored tables, and of all files loaded': [
    'controllers/softmc/tables MOST_ROWS_IN_ALL',
  ],
  'softMC: stored cams': ['controllers/softmc/tables MOST_STORED_CAMS'],
  'softMC: `Try` blocks': ['controllers/softmc/commands/handlers MOST_TRIES'],
  'softMC: values and intermediate results in a routine': ['controllers/softmc/memory MOST_FRAME_CELLS'],
  'softMC: events': ['controllers/softmc/commands/handlers MOST_EVENTS'],
  'softMC: shared values, and those of all routines together': ['controllers/softmc/memory MOST_SHARED_CELLS'],
  'softMC: values in a routine': ['controllers/softmc/memory MOST_LOCAL_CELLS'],
  'softMC: dimensions of an array': ['controllers/softmc/commands/declarations MOST_DIMENSIONS'],
  'softMC: a string': ['controllers/softmc/values MOST_STRING_CHARACTERS'],
  'softMC: moves queued for an axis': ['controllers/softmc/orders MOST_ORDERS'],
  'Quickstep: tasks': ['controllers/quickstep/tasks MOST_PROGRAM_TASKS'],
  'Quickstep: named values': ['controllers/quickstep/operands MOST_NAMED_VALUES'],
  'Quickstep: ways out of a step': ['controllers/quickstep/steps MOST_EXITS'],
  'Quickstep: words in a condition': ['controllers/quickstep/conditions MOST_CONDITION_TOKENS'],
  'Rows of a table': ['motion/cam/table MOST_CAM_ROWS'],
  'A line of a table': ['controllers/machine/cam-file LONGEST_LINE'],
  'Links that a master crosses in one tick': ['motion/cam/run MOST_LINKS_A_TICK'],
  'A line of a trace': ['traces/lines LONGEST_LINE'],
  'Columns or channels': ['traces/table/rows MOST_COLUMNS'],
  'Lines up to the first row of data': ['traces/lines HEAD_LINES'],
  'Lines after the last row of data': ['traces/trailer MOST_TRAILER_LINES'],
  'What a gzip archive may unpack to in any case': ['traces/lines FREELY_UNPACKED_BYTES'],
  'Unpacked size over packed size': ['traces/lines MOST_PACKING'],
  "A recording's duration": ['traces/survey LONGEST_DAYS'],
  'Changes of one input in one tick': ['traces/survey MOST_EDGES_IN_A_TICK'],
  '`--trace-speed`, faster or slower': ['traces/playing MOST_SPEED'],
  'Wait for InfluxDB to answer for a range': ['traces/influx/range-client TIMEOUT_MILLISECONDS'],
  'Channels with faults that `lineshaft trace` reads past': ['traces/describe MOST_FAULTY_CHANNELS'],
  'A segment file, and a record unpacked': [
    'journal/files/segment MOST_SEGMENT_BYTES',
    'journal/packing MOST_BODY_BYTES',
  ],
  'A command': ['commands/message MOST_MESSAGE_BYTES'],
  "A command's `id`": ['commands/message MOST_ID_CHARACTERS'],
  'Commands a second': ['commands/desk COMMANDS_PER_SECOND'],
  'Commands in a burst, or waiting to be carried out or journaled': [
    'commands/desk MOST_AT_ONCE',
    'twin/simulation MOST_QUEUED_COMMANDS',
  ],
  'Wait for a turn, as when the clock stands still': ['commands/desk LONGEST_WAIT_MILLISECONDS'],
  'Ids remembered': ['commands/desk REMEMBERED_IDS'],
  'Pulses, stops and faults that have yet to end': ['twin/commands MOST_FOLLOW_UPS'],
  "A feed's message": ['shadow/message LARGEST_MESSAGE_BYTES'],
  'Samples in a message': ['shadow/message MOST_SAMPLES'],
  'Channels in a message': ['shadow/message MOST_CHANNELS'],
  'Samples that wait for their tick': ['shadow/sample-queue MOST_QUEUED_SAMPLES'],
  "A feed's NATS subject": ['publish/nats/connection MOST_SUBJECT_BYTES'],
  'Any MQTT 5 message to a twin': ['publish/mqtt/subscriber LARGEST_PACKET_BYTES'],
  'Unread by a subscriber to the embedded broker': ['publish/mqtt/embedded-broker MOST_UNREAD_BYTES'],
  'Connections, to the view or the embedded broker': [
    'web/server/view-server MOST_CONNECTIONS',
    'publish/mqtt/embedded-broker MOST_CONNECTIONS',
  ],
  Streams: ['web/server/broadcast MOST_STREAMS'],
  "A request's body": ['web/server/http MOST_BODY_BYTES'],
  'Time for a request to arrive': ['web/server/view-server REQUEST_MILLISECONDS'],
  "A twin's events kept for a browser that falls behind": ['web/server/twin-news MOST_EVENTS'],
  'Time that a browser reads nothing': ['web/server/broadcast MOST_STALLED_MILLISECONDS'],
  'A stretch or a what-if': ['web/server/past MOST_TICKS'],
  'Events in a stretch or a what-if': ['web/server/stretch MOST_EVENTS'],
  'Replays and timelines under way or waiting': ['web/server/past MOST_QUESTIONS'],
  'Time for one replay or timeline': ['web/server/past MOST_REPLAY_MILLISECONDS'],
  'Runs in a sweep': ['analytics/sweep/plan MOST_RUNS'],
  '`--threads`': ['cli/flags/values MOST_THREADS'],
  'A recording sent to workers, before compression': ['fleet/queue/protocol MOST_PARCEL_BYTES'],
};

/** In bytes or milliseconds. Any other unit is the constant's own. */
const UNITS = { KiB: 1024, MiB: 1024 ** 2, s: 1000, years: 365 * 86_400_000 };

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** From the source, so that a module need not export a constant for this test alone. */
function constant(place) {
  const [file, name] = place.split(' ');
  const [, arithmetic] = new RegExp(`const ${name}(?:: number)? = (.+);`).exec(read(`src/${file}.ts`)) ?? [];
  return runInNewContext(arithmetic ?? 'undefined');
}

const rows = [...read('docs/limits.md').matchAll(/^\| ([^*].*?) \| (.*?) \| .* \|$/gm)].slice(2);

test('every row has a constant, and every constant a row', () => {
  expect(rows.map(([, what]) => what)).toEqual(Object.keys(CONSTANTS));
});

test("the table's figures are the code's", () => {
  for (const [, what, figure] of rows) {
    const [amount, unit] = figure.replaceAll(',', '').split(' ');
    for (const place of CONSTANTS[what]) expect.soft(constant(place), place).toBe(amount * (UNITS[unit] ?? 1));
  }
});
