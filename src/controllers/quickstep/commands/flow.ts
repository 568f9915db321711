/** The instructions that store values and lead from one step to another. */
import { ticksCovering } from '../../../motion/time.js';
import { InputError } from '../../../text/input-error.js';
import { COMPARISONS } from '../../machine/operators.js';
import { jump } from '../../machine/task.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { readCondition } from '../conditions.js';
import { isName, readDestination, readExpression, readValue, readWhole } from '../operands.js';
import { assignsInput } from '../register-map.js';
import { ASSIGNABLE_INPUTS, type Condition, type Reader } from '../state.js';
import { emitExit, Memo, readTarget, remember, transfer } from '../steps.js';
import { cancelOthers } from '../tasks.js';
import type { Cursor } from '../tokens.js';

const SPELLINGS: Record<string, string> = { '==': '=', '!=': '<>' };
const UNIT_MILLISECONDS: Record<string, number> = {
  ms: 1,
  sec: 1000,
  min: 60_000,
  hr: 3_600_000,
  msec: 1,
  s: 1000,
  secs: 1000,
  second: 1000,
  seconds: 1000,
  minute: 60_000,
  minutes: 60_000,
  hour: 3_600_000,
  hours: 3_600_000,
};

/** One amount with its unit, in milliseconds. */
function readTime(compiler: Compiler, cursor: Cursor): Reader {
  const literal = cursor.peek().kind === 'number' ? cursor.next().value : undefined;
  const amount = literal === undefined ? readValue(compiler, cursor) : () => literal;
  const unit = cursor.take(...Object.keys(UNIT_MILLISECONDS)) ?? cursor.expect('ms', 'sec', 'min', 'hr');
  return (context) => amount(context) * UNIT_MILLISECONDS[unit];
}

function readComparison(compiler: Compiler, cursor: Cursor): Condition {
  const left = readExpression(compiler, cursor);
  const sign = cursor.take(...Object.keys(SPELLINGS)) ?? cursor.expect(...Object.keys(COMPARISONS));
  const compare = COMPARISONS[SPELLINGS[sign] ?? sign];
  const right = readExpression(compiler, cursor);
  return (context) => compare(left(context), right(context));
}

/** Whether one value and a comparison's sign come next. The longest value, `axis:position`, is three words and signs. */
function comparesAhead(cursor: Cursor): boolean {
  for (let ahead = 1; ahead <= 3; ahead++) {
    const { kind, key } = cursor.peek(ahead);
    if (kind === 'sign' && (key in SPELLINGS || key in COMPARISONS)) return true;
  }
  return false;
}

export const FLOW: Commands = {
  store: modelled((compiler, cursor) => {
    const signed = cursor.peek().key === '-' ? 1 : 0;
    const literal = cursor.peek(signed + 1).key === 'to' ? cursor.peek(signed).value * (signed ? -1 : 1) : 0;
    const value = readExpression(compiler, cursor);
    cursor.expect('to');
    const write = readDestination(compiler, cursor);
    const last = cursor.peek(-1);
    const number = compiler.meaning(last.key)?.number ?? last.value;
    if (literal > 0 && literal <= ASSIGNABLE_INPUTS && assignsInput(number)) compiler.use('inputs', literal - 1);
    compiler.deeds.add(`stored ${literal} to ${number}`);
    compiler.emit((context) => write(context, value(context)));
  }),

  monitor: modelled((compiler, cursor) => {
    const read = comparesAhead(cursor) ? readComparison : readCondition;
    emitExit(compiler, cursor, read(compiler, cursor));
  }),

  if: modelled((compiler, cursor) => emitExit(compiler, cursor, readComparison(compiler, cursor))),

  delay: modelled((compiler, cursor) => {
    const parts = [readTime(compiler, cursor)];
    while (cursor.runsOn && !['goto', 'go'].includes(cursor.peek().key)) parts.push(readTime(compiler, cursor));
    const place = Memo.deadlines + compiler.exits.length;
    compiler.emit((context, task) => {
      const milliseconds = parts.reduce((sum, part) => sum + part(context), 0);
      remember(task, place, context.rack.tick + ticksCovering(milliseconds));
    });
    emitExit(compiler, cursor, ({ rack }, task) => rack.tick >= task.memo[place]);
  }),

  goto: modelled((compiler, cursor) => {
    const target = readTarget(compiler, cursor);
    if (!compiler.isSent) return compiler.emit((context, task) => transfer(context, task, target));
    // Sent from outside, it moves the program itself, and so also starts one that has ended.
    compiler.emit((context) => {
      cancelOthers(context, context.tasks[0]);
      jump(context.tasks[0], target.address);
    });
  }),

  symbol: modelled((compiler, cursor) => {
    if (!isName(cursor.peek())) throw cursor.missing('a name');
    const { key, text } = cursor.next();
    if (compiler.symbols.has(key)) throw new InputError(`${text} is declared twice`);
    if (compiler.named.has(key)) throw new InputError(`${text} is declared after its first use`);
    cursor.expect('=');
    const meaning = isName(cursor.peek())
      ? compiler.meaning(cursor.next().key)
      : { kind: 'constant' as const, number: readWhole(cursor) };
    if (!meaning) throw new InputError(`${cursor.peek(-1).text} is no number, register, axis, input or output`);
    compiler.symbols.set(key, meaning);
  }),
};
