/** Branches, loops, With and Sleep. */
import { ticksCovering } from '../../../motion/time.js';
import { InputError } from '../../../text/input-error.js';
import type { Block } from '../../machine/assembler.js';
import { COMPARISONS } from '../../machine/operators.js';
import { jump } from '../../machine/task.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { demand } from '../errors.js';
import { condition, expression, number } from '../expressions.js';
import { binary } from '../operators.js';
import { elementValue, place } from '../places.js';
import type { Scanner } from '../scanner.js';
import { compileStatement } from '../statements.js';
import { constant, isNumeric, numeric, type Reader, type Value } from '../values.js';

const counters = new WeakMap<Block, { word: string; advance: Reader<boolean> }>();
const selections = new WeakMap<Block, { subject: Value; begun: boolean }>();

function compileIf(compiler: Compiler, scanner: Scanner): void {
  const then = scanner.remaining.findIndex(({ word }) => word === 'THEN');
  const oneLine = then >= 0 && scanner.peek(then + 1) !== undefined;
  const statements = (): void => {
    do if (!scanner.ended) compileStatement(compiler, scanner);
    while (scanner.take(':'));
  };
  const block = compiler.openBlock('If');
  try {
    compiler.emitJumpUnless(condition(compiler, scanner), block.otherwise);
    scanner.take('THEN');
    if (!oneLine) return;
    statements();
    if (!scanner.take('ELSE')) return;
    compiler.branch('If', 'Else');
    statements();
  } finally {
    if (oneLine && compiler.enclosing('If') === block) compiler.closeBlock('If', 'the end of a one-line If');
  }
}

/** A further test of an If or a Select. It is compiled after the jump, since it may call a function. */
function nextTest(compiler: Compiler, block: Block, compileTest: () => Reader<boolean>): void {
  block.otherwise = { address: -1 };
  compiler.emitJumpUnless(compileTest(), block.otherwise);
}

/** `3`, `1 To 5` or `Is > 2`, or a list of them. */
export function matching(compiler: Compiler, scanner: Scanner, subject: Value, read = expression): Value {
  scanner.take('IS');
  const sign = scanner.take(...Object.keys(COMPARISONS));
  const first = read(compiler, scanner);
  const test =
    !sign && scanner.take('TO')
      ? binary('AND', binary('>=', subject, first), binary('<=', subject, read(compiler, scanner)))
      : binary(sign ?? '=', subject, first);
  return scanner.take(',') ? binary('OR', test, matching(compiler, scanner, subject, read)) : test;
}

function compileCase(compiler: Compiler, scanner: Scanner): void {
  const block = compiler.innermost('Select', 'Case');
  const selection = selections.get(block) ?? { subject: constant('long', 0), begun: false };
  if (selection.begun) compiler.branch('Select', 'Case Else');
  selection.begun = true;
  if (scanner.take('ELSE')) block.otherwise.address = compiler.here;
  else
    nextTest(compiler, block, () => {
      const { read } = matching(compiler, scanner, selection.subject);
      return (context, task) => read(context, task) !== 0;
    });
}

function compileFor(compiler: Compiler, scanner: Scanner): void {
  const block = compiler.openBlock('For');
  const name = scanner.peek();
  const counter = place(compiler, scanner);
  if (!counter?.address || !counter.write || !isNumeric(counter))
    throw new InputError(
      `For needs a declared Long or Double to count with${name ? `, and ${name.text} is none` : ''}`,
    );
  const { write } = counter;
  const type = counter.type === 'long' ? 'long' : 'double';
  scanner.expect('=');
  const first = numeric(expression(compiler, scanner), type);
  scanner.expect('To');
  const last = numeric(compiler.kept(expression(compiler, scanner)));
  const stepValue = scanner.take('STEP') ? compiler.kept(expression(compiler, scanner)) : constant('long', 1);
  const [step, now, stepped] = [numeric(stepValue), numeric(counter), numeric(binary('+', counter, stepValue), type)];
  const setting =
    (value: Reader): Reader<boolean> =>
    (context, task) => {
      write(context, task, value(context, task));
      return (last(context, task) - now(context, task)) * (step(context, task) < 0 ? -1 : 1) >= 0;
    };
  compiler.emitJumpUnless(setting(first), block.end);
  block.start.address = compiler.here;
  counters.set(block, { word: name?.word ?? '', advance: setting(stepped) });
}

function compileNext(compiler: Compiler, scanner: Scanner): void {
  const named = scanner.peek();
  const given = !scanner.ended;
  scanner.skipStatement();
  const counter = counters.get(compiler.innermost('For', 'Next'));
  compiler.closeBlock('For', 'Next', ({ start }) =>
    compiler.emit((context, task) => {
      if (counter?.advance(context, task)) jump(task, start.address);
    }),
  );
  if (given && counter && named?.word !== counter.word)
    throw new InputError(`Next ${named?.text} closes the loop over ${counter.word}`);
}

/** The `While x` or `Until x` of a Do or a Loop: whether to go on. */
function goesOn(compiler: Compiler, scanner: Scanner): Reader<boolean> | undefined {
  const word = scanner.take('WHILE', 'UNTIL');
  if (!word) return undefined;
  const test = condition(compiler, scanner);
  return word === 'WHILE' ? test : (context, task) => !test(context, task);
}

const exit = (word: string): Commands[string] =>
  modelled((compiler) => {
    const block = compiler.enclosing(word, 'OnEvent', 'OnError');
    if (block?.word !== word) throw new InputError(`Exit ${word} is outside any ${word}`);
    compiler.emitJump(block.end);
  });

const endWhile = modelled((compiler) =>
  compiler.closeBlock('While', 'End While', ({ start }) => compiler.emitJump(start)),
);

export const FLOW: Commands = {
  If: modelled(compileIf),
  'Else If': modelled((compiler, scanner) => {
    compiler.branch('If', 'Else');
    nextTest(compiler, compiler.innermost('If', 'ElseIf'), () => condition(compiler, scanner));
    scanner.take('THEN');
  }),
  Else: modelled((compiler) => compiler.branch('If', 'Else')),
  'End If': modelled((compiler) => compiler.closeBlock('If', 'End If')),
  'Select Case': modelled((compiler, scanner) => {
    const block = compiler.openBlock('Select');
    selections.set(block, { subject: compiler.kept(expression(compiler, scanner)), begun: false });
  }),
  Case: modelled(compileCase),
  'End Select': modelled((compiler) => compiler.closeBlock('Select', 'End Select')),
  For: modelled(compileFor),
  Next: modelled(compileNext),
  While: modelled((compiler, scanner) => compiler.openConditional('While', () => condition(compiler, scanner))),
  'End While': endWhile,
  Wend: endWhile,
  Do: modelled((compiler, scanner) => {
    const { end } = compiler.openBlock('Do');
    const test = goesOn(compiler, scanner);
    if (test) compiler.emitJumpUnless(test, end);
  }),
  Loop: modelled((compiler, scanner) =>
    compiler.closeBlock('Do', 'Loop', ({ start }) => {
      const test = goesOn(compiler, scanner);
      compiler.emit((context, task) => {
        if (!test || test(context, task)) jump(task, start.address);
      });
    }),
  ),
  'Exit For': exit('For'),
  'Exit While': exit('While'),
  'Exit Do': exit('Do'),
  GoTo: modelled((compiler, scanner) => {
    compiler.inProgramOnly('GoTo');
    compiler.emitJump(compiler.label(scanner.name('a label').word + compiler.scope.title));
  }),
  With: modelled((compiler, scanner) => {
    compiler.openBlock('With');
    const outer = compiler.withs.splice(0);
    // The stand-in keeps a misspelt name from being a fault on every line of the block.
    let chosen = constant('axis', 1);
    try {
      chosen = elementValue(compiler, scanner, ['axis', 'cam']);
    } finally {
      compiler.withs.push(...outer, chosen);
    }
  }),
  'End With': modelled((compiler) => {
    compiler.closeBlock('With', 'End With');
    compiler.withs.pop();
  }),
  Sleep: modelled((compiler, scanner) => {
    const time = number(compiler, scanner);
    compiler.emit(
      (context, task) => {
        const milliseconds = time(context, task);
        demand(milliseconds >= 0, 'Sleep', '0 ms or more', milliseconds);
        task.memo[0] = context.rack.tick + Math.max(1, ticksCovering(milliseconds));
      },
      ({ rack }, task) => rack.tick >= task.memo[0],
    );
  }),
};
