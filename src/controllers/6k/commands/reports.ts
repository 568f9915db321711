/** The commands that ask the controller for a value. The answer is a message of the run. */
import { InputError } from '../../../text/input-error.js';
import { reportMessage } from '../../machine/machine.js';
import { bitNumbered } from '../bit-expressions.js';
import { type Command, type Commands, modelled, type Statement } from '../command.js';
import { Compiler } from '../compiler.js';
import { EVERY_AXIS, expectNoArguments } from '../fields.js';
import { OPERANDS } from '../operands.js';
import type { Reader, SixK } from '../state.js';
import { BIT_ROWS, type Bits, MOST_BITS } from '../status-bits.js';
import { AXIS_STATUS, ERROR_STATUS, FOLLOWING_STATUS, type StatusTable } from '../status-tables.js';
import { toEightDecimals } from '../variables.js';

/** Asking about an axis or an input does not put it in use, so readers are compiled aside. */
const aside = (): Compiler => new Compiler(undefined, new Map());

const axesInUse = ({ rack }: SixK): number[] => (rack.order.length > 0 ? rack.order.toSorted() : [0]);

const signed = (value: number): string => `${value < 0 ? '' : '+'}${toEightDecimals(value)}`;

function emitAnswers(compiler: Compiler, answers: Reader<string[]>): void {
  const { line } = compiler.assembler;
  compiler.emit((context, task) => {
    for (const answer of answers(context, task)) reportMessage(context.rack, `*${answer}`, line);
  });
}

/** The axis named, or a field for every axis up to the last in use. */
export function emitValues(compiler: Compiler, { word, axis }: Statement, readers: Reader<number>[]): void {
  emitAnswers(compiler, (context, task) => {
    const shown = axis === null ? readers.slice(0, Math.max(...axesInUse(context)) + 1) : [readers[axis]];
    return [`${axis === null ? '' : axis + 1}${word}${shown.map((read) => signed(read(context, task))).join(',')}`];
  });
}

function valueReport(name: string, axes: readonly number[] = EVERY_AXIS): Command {
  return modelled(
    (compiler, statement) => {
      expectNoArguments(statement);
      const { compile, scale } = OPERANDS[name];
      const readers = axes.map((index): Reader<number> => {
        const read = compile(index, aside());
        return (context, task) => read(context, task) / (scale?.(context.state, index) ?? 1);
      });
      emitValues(compiler, statement, readers);
    },
    { prefixed: axes.length > 1 },
  );
}

type Format = (row: Bits, statement: Statement) => Reader<string>;

const asDigits: Format = (row, { word, args }) => {
  const single = /^\.(\d+)$/.exec(args);
  if (single) {
    const test = row.bit(bitNumbered(single[1]));
    return (context, task) => `${args}=${Number(test(context, task))}`;
  }
  if (args !== '') throw new InputError(`${word} takes only a bit, as in ${word}.1`);
  const { bits, mask } = row.whole();
  return (context, task) => {
    const [set, known] = [bits(context, task), mask(context, task)];
    const digits = Array.from({ length: MOST_BITS }, (_, bit) => ((known >>> bit) & 1 ? (set >>> bit) & 1 : 'x'));
    return digits.join('').replace(/.{4}(?=.)/g, '$&_');
  };
};

function inWords(table: StatusTable): Format {
  return (row, statement) => {
    expectNoArguments(statement);
    const { bits } = row.whole();
    return (context, task) => {
      const set = bits(context, task);
      const named = Object.entries(table).filter(([bit]) => (set >>> (Number(bit) - 1)) & 1);
      return ` ${named.map(([bit, [name]]) => `${name} (${bit})`).join(', ') || 'no bit is set'}`;
    };
  };
}

/** With no axis named, `eachAxis` answers once for every axis in use. */
function bitReport(name: string, format: Format, reach: 'eachAxis' | 'anyAxis' | 'controller'): Command {
  return modelled(
    (compiler, statement) => {
      const { word, axis } = statement;
      const answerFor = (index: number | null): Reader<string> => {
        const text = format(BIT_ROWS[name](index, aside()), statement);
        return (context, task) => `${index === null ? '' : index + 1}${word}${text(context, task)}`;
      };
      if (axis === null && reach === 'eachAxis') {
        const answers = EVERY_AXIS.map(answerFor);
        emitAnswers(compiler, (context, task) => axesInUse(context).map((index) => answers[index](context, task)));
      } else {
        const answer = answerFor(axis);
        emitAnswers(compiler, (context, task) => [answer(context, task)]);
      }
    },
    { prefixed: reach !== 'controller' },
  );
}

const PER_AXIS = 'PC PE FB PER PSLV PSHF PMAS NMCY VMAS VEL VELA PCCA PCCB PCEA PCEB PCMS PCMSA PCMSB'.split(' ');

export const REPORTS: Commands = {
  ...Object.fromEntries(PER_AXIS.map((name) => [`T${name}`, valueReport(name)])),
  TTIM: valueReport('TIM', [0]),
  TPME: valueReport('PME', [0]),
  TFS: bitReport('FS', asDigits, 'eachAxis'),
  TFSF: bitReport('FS', inWords(FOLLOWING_STATUS), 'eachAxis'),
  TAS: bitReport('AS', asDigits, 'eachAxis'),
  TASF: bitReport('AS', inWords(AXIS_STATUS), 'eachAxis'),
  TER: bitReport('ER', asDigits, 'anyAxis'),
  TERF: bitReport('ER', inWords(ERROR_STATUS), 'anyAxis'),
  ...Object.fromEntries(
    ['IN', 'OUT', 'LIM', 'TRIG'].map((name) => [`T${name}`, bitReport(name, asDigits, 'controller')]),
  ),
};
