/** Arithmetic and conditions. The 6K has no precedence: it works from left to right, parentheses first. */
import { markedOrigin } from '../../motion/master-cycle.js';
import { cosineOfTurns, sineOfTurns } from '../../motion/portable-math.js';
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { ARITHMETIC, COMPARISONS } from '../machine/operators.js';
import { parseBitComparison, takeRow } from './bit-expressions.js';
import type { Compiler } from './compiler.js';
import { MOST_COUNTS, within } from './errors.js';
import { OPERANDS, REFUSED_OPERANDS } from './operands.js';
import { axisNumbered, Scanner } from './scanner.js';
import type { Reader } from './state.js';
import { BIT_ROWS } from './status-bits.js';
import { toEightDecimals, type VariableKind, variableNumbered } from './variables.js';

/** Angles are in degrees. The root of a negative number is no number, which nothing accepts. */
const FUNCTIONS: Readonly<Record<string, (value: number) => number>> = {
  SQRT: Math.sqrt,
  SIN: (degrees) => sineOfTurns(degrees / 360),
  COS: (degrees) => cosineOfTurns(degrees / 360),
  TAN: (degrees) => sineOfTurns(degrees / 360) / cosineOfTurns(degrees / 360),
};
const FUNCTION = new RegExp(`^(${Object.keys(FUNCTIONS).join('|')})(?=\\()`);
/** With the spaces gone, a word ends at the first AND or OR that follows it. */
const WORD = /^(\d*)(?!AND|OR)([A-Z]+?)(?=AND|OR|[^A-Z]|$)/;
const POSITION_FIRST = /^(\d*)(PMAS|PSLV|PSHF|PCMS|PC|PE|FB)[<>=]/;

class Parser {
  /** What a wait must do as it begins. */
  readonly preparations: Reader<void>[] = [];
  private memoSlots = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly compiler: Compiler,
    private readonly waits = false,
  ) {}

  /** In a wait, PMAS counts on from the cycle in which the wait began. */
  private unrolledCyclePosition(index: number): Reader<number> {
    const slot = this.memoSlots;
    this.memoSlots += 2;
    this.preparations.push(({ rack }, { memo }) => {
      memo[slot] = rack.axes[index].cycle.origin;
      memo[slot + 1] = rack.axes[index].cycle.restarts;
    });
    return ({ rack }, { memo }) => {
      const axis = rack.axes[index];
      return axis.master.position - markedOrigin(axis.cycle, memo[slot], memo[slot + 1]);
    };
  }

  private operand(prefix: string, word: string): Reader<number> {
    const operand = OPERANDS[word];
    if (!operand) {
      if (REFUSED_OPERANDS.includes(word)) throw new InputError(`the operand ${word} is not modelled`);
      const known = [...Object.keys(OPERANDS), ...Object.keys(BIT_ROWS), 'VAR', 'VARI', 'VARB'];
      if (known.includes(word)) throw new InputError(`${word} is not a number here`);
      throw new InputError(`there is no operand ${word}${suggest(word, known)}`);
    }
    const index = prefix === '' ? 0 : axisNumbered(prefix);
    if (!operand.passive) this.compiler.useAxis(index);
    const read =
      word === 'PMAS' && this.waits ? this.unrolledCyclePosition(index) : operand.compile(index, this.compiler);
    const { scale } = operand;
    return scale ? (context, waiter): number => read(context, waiter) / scale(context.state, index) : read;
  }

  term(): Reader<number> {
    const { scanner } = this;
    if (scanner.take(/^\(/)) {
      const inner = this.value();
      scanner.expect(/^\)/, 'a closing parenthesis');
      return inner;
    }
    const sign = scanner.take(/^[+-]/);
    if (sign) {
      const inner = this.term();
      return sign[0] === '+' ? inner : (context, waiter): number => 0 - inner(context, waiter);
    }
    const variable = scanner.take(/^(VARI?)(\d+)/);
    if (variable) {
      const { name, get } = variableNumbered(variable[1] as VariableKind, variable[2]);
      this.compiler.variables.add(name);
      return get;
    }
    const called = scanner.take(FUNCTION);
    if (called) {
      const [apply, inner] = [FUNCTIONS[called[0]], this.term()];
      return (context, waiter) => toEightDecimals(apply(inner(context, waiter)));
    }
    const word = scanner.take(WORD);
    if (word) return this.operand(word[1], word[2]);
    const number = Number(scanner.expect(/^(\d+\.?\d*|\.\d+)/, 'a number')[0]);
    return () => number;
  }

  value(): Reader<number> {
    let value = this.term();
    for (let sign = this.scanner.take(/^[-+*/]/); sign; sign = this.scanner.take(/^[-+*/]/)) {
      const [left, operate, right] = [value, ARITHMETIC[sign[0]], this.term()];
      value = (context, waiter): number => toEightDecimals(operate(left(context, waiter), right(context, waiter)));
    }
    return value;
  }

  /** Whether a parenthesis comes next and holds a condition rather than a number. */
  private opensCondition(): boolean {
    let depth = 0;
    for (const character of this.scanner.rest) {
      if (character === '(') depth++;
      else if (character === ')') depth--;
      if (depth <= 0) return false;
      if ('<=>'.includes(character)) return true;
    }
    return false;
  }

  private comparison(): Reader<boolean> {
    const { scanner, compiler } = this;
    if (scanner.take(/^NOT/)) {
      const inner = this.comparison();
      return (context, waiter) => !inner(context, waiter);
    }
    if (this.opensCondition()) return this.bracketed();
    const row = takeRow(scanner, compiler);
    if (row) return parseBitComparison(row, scanner, compiler);

    const position = POSITION_FIRST.exec(scanner.rest);
    const left = this.value();
    const compare = COMPARISONS[scanner.expect(/^(<>|<=|>=|[<=>])/, 'a comparison such as >=')[0]];
    const right = this.value();
    const scale = position && OPERANDS[position[2]].scale;
    if (this.waits && scale) {
      const index = axisNumbered(position[1] || '1');
      this.preparations.push((context, waiter) => {
        within(right(context, waiter) * scale(context.state, index), -MOST_COUNTS, MOST_COUNTS);
      });
    }
    return (context, waiter) => compare(left(context, waiter), right(context, waiter));
  }

  bracketed(): Reader<boolean> {
    const { scanner } = this;
    scanner.expect(/^\(/, 'a condition in parentheses');
    let test = this.comparison();
    for (let joint = scanner.take(/^(AND|OR)/); joint; joint = scanner.take(/^(AND|OR)/)) {
      const [left, right] = [test, this.comparison()];
      test =
        joint[0] === 'AND'
          ? (context, waiter): boolean => left(context, waiter) && right(context, waiter)
          : (context, waiter): boolean => left(context, waiter) || right(context, waiter);
    }
    scanner.expect(/^\)/, 'AND, OR or a closing parenthesis');
    return test;
  }
}

function parseAll<Result>(text: string, compiler: Compiler, waits: boolean, parse: (parser: Parser) => Result): Result {
  const scanner = new Scanner(text);
  const result = parse(new Parser(scanner, compiler, waits));
  scanner.end();
  return result;
}

export function compileValue(text: string, compiler: Compiler): Reader<number> {
  return parseAll(text, compiler, false, (parser) => parser.value());
}

/** A command's field: a number, or a substitution such as `(VAR4)`. */
export function compileField(text: string, compiler: Compiler): Reader<number> {
  if (!/^[+-]?(\(.*\)|\d+\.?\d*|\.\d+)$/.test(text))
    throw new InputError(`"${text}" is neither a number nor a variable in parentheses`);
  return compileValue(text, compiler);
}

/** The condition of an IF, WHILE or UNTIL, with its parentheses. */
export function compileCondition(text: string, compiler: Compiler): Reader<boolean> {
  return parseAll(text, compiler, false, (parser) => parser.bracketed());
}

export interface Wait {
  begin: Reader<void>;
  test: Reader<boolean>;
}

/** The condition of a WAIT or GOWHEN, with its parentheses. */
export function compileWait(text: string, compiler: Compiler): Wait {
  return parseAll(text, compiler, true, (parser) => ({
    test: parser.bracketed(),
    begin(context, waiter): void {
      for (const prepare of parser.preparations) prepare(context, waiter);
    },
  }));
}
