/** The four columns of a statement, one for each axis. `*`, an empty field or a missing one leaves that axis alone. */
import type { Axis } from '../../motion/axis.js';
import { InputError } from '../../text/input-error.js';
import { type Command, type Compiler, modelled } from './compiler.js';
import { fail, MESSAGES } from './errors.js';
import { expectValue, readValue } from './expressions.js';
import type { Scanner } from './scanner.js';
import { AXES, type AxisSettings, type Following, type Model4000, type Reader, TRIGGERS } from './state.js';

/** What a column may hold. TRIG, ENC and MOT are followed by a number, and the last two may have a sign. */
export interface Form {
  words?: readonly string[];
  value?: boolean;
  /** A value, and perhaps a second after a colon. */
  ratio?: boolean;
}

export interface Field {
  /** The axis, from 0. */
  index: number;
  /** Empty for a value. */
  word: string;
  /** The number after the word, from 0. */
  port: number;
  sign: number;
  value: Reader;
  divisor: Reader;
}

export const VALUE: Form = { value: true };
export const YES_OR_NO: Form = { words: ['YES', 'NO'] };
const one: Reader = () => 1;

function readField(compiler: Compiler, scanner: Scanner, form: Form, index: number): Field {
  const { words = [] } = form;
  const field = { index, word: '', port: -1, sign: 1, value: one, divisor: one };
  const value = form.value || form.ratio ? readValue(compiler, scanner) : undefined;
  if (value)
    return { ...field, value, divisor: form.ratio && scanner.word(':') ? expectValue(compiler, scanner) : one };
  if (words.includes('ENC') && scanner.match(/^[-+](?= ?(ENC|MOT))/)?.[0] === '-') field.sign = -1;
  const choices = [...(form.value || form.ratio ? ['a number', 'a Q variable'] : []), ...words, '*'];
  field.word = scanner.word(...words) ?? scanner.refuse(`${choices.slice(0, -1).join(', ')} or *`, words);
  // The manual prints ENC1 as ENCL.
  if (field.word === 'ENC' && scanner.word('L')) field.port = 0;
  else if (field.word === 'ENC' || field.word === 'MOT') field.port = scanner.index(field.word, AXES);
  else if (field.word === 'TRIG') {
    field.port = scanner.index('TRIG', TRIGGERS);
    compiler.use('inputs', field.port);
  }
  return field;
}

export function readFields(compiler: Compiler, scanner: Scanner, form: Form): Field[] {
  const fields: Field[] = [];
  if (scanner.rest === '') throw new InputError(`${scanner.name} needs a value or * for each axis`);
  for (let index = 0; scanner.rest !== ''; index++) {
    if (index === AXES) throw new InputError(`${scanner.name} has more than ${AXES} fields`);
    if (scanner.word(',')) continue;
    if (!scanner.word('*')) fields.push(readField(compiler, scanner, form, index));
    scanner.word(',');
  }
  return fields;
}

/** One axis as a statement sees it. */
export interface Column {
  context: Model4000;
  axis: Axis;
  settings: AxisSettings;
  following: Following;
}

export function columnOf(context: Model4000, index: number): Column {
  const settings = context.state.axes[index];
  return { context, axis: context.rack.axes[index], settings, following: settings.following };
}

export type Apply = (column: Column, field: Field, value: number) => void;

export function applyFields(context: Model4000, fields: readonly Field[], apply: Apply): void {
  for (const field of fields) apply(columnOf(context, field.index), field, field.value(context));
}

export function perAxis(form: Form, apply: Apply): Command {
  return modelled((compiler, scanner) => {
    const fields = readFields(compiler, scanner, form);
    compiler.emit((context) => applyFields(context, fields, apply));
  });
}

/** Only turning something off needs no master. */
export function needingMaster(apply: Apply): Apply {
  return (column, field, value) => {
    if (column.axis.master.signal >= 0) apply(column, field, value);
    else if (field.word !== 'NO') fail(MESSAGES.noMaster);
  };
}

export function perFollower(form: Form, apply: Apply): Command {
  return perAxis(form, needingMaster(apply));
}
