/** Variables, cams, user errors, and the Program, Sub and Function blocks. */
import { InputError } from '../../../text/input-error.js';
import { suggest } from '../../../text/nearest.js';
import { endTask } from '../../machine/task.js';
import { compileCall } from '../calls.js';
import { type Commands, type Compiler, createScope, modelled, type Named, type Variable } from '../compiler.js';
import { FIRST_USER_ERROR, LAST_USER_ERROR } from '../errors.js';
import { expression, fixedNumber } from '../expressions.js';
import { leave, MOST_LOCAL_CELLS, MOST_SHARED_CELLS, setLocal, store } from '../memory.js';
import { baseOf } from '../places.js';
import type { Scanner } from '../scanner.js';
import { type Cell, constant, converted, folded, type Type } from '../values.js';

export const MOST_CAMS = 256;
export const MOST_DIMENSIONS = 10;
const FIRST_UNNUMBERED_ERROR = 20900;
const TYPES = ['Long', 'Double', 'String', 'Cam', 'Axis'];
const UNMODELLED_TYPES = ['GROUP', 'PLS', 'JOINT', 'LOCATION', 'COMP', 'MOVING', 'SEMAPHORE'];

const blank = (type: Type): Cell => (type === 'string' ? '' : 0);

function readType(scanner: Scanner): Type {
  const { word, text } = scanner.name('a type');
  if (TYPES.some((type) => type.toUpperCase() === word)) return word.toLowerCase() as Type;
  if (UNMODELLED_TYPES.includes(word)) throw new InputError(`the type ${text} is not modelled`);
  throw new InputError(`there is no type ${text}${suggest(text, TYPES)}`);
}

function define(names: Map<string, Named>, named: Named): void {
  const word = named.name.toUpperCase();
  if (names.has(word)) throw new InputError(`${named.name} is declared twice`);
  names.set(word, named);
}

export function declareCam({ declared }: Compiler, name: string): void {
  // Each task that uses a global cam may declare it again.
  if (declared.names.get(name.toUpperCase())?.value?.type === 'cam') return;
  if (declared.camNames.length >= MOST_CAMS) throw new InputError(`a softMC has at most ${MOST_CAMS} cams`);
  define(declared.names, { name, value: constant('cam', declared.camNames.length + 1) });
  declared.camNames.push(name);
}

function declareVariable(compiler: Compiler, names: Map<string, Named>, shape: Omit<Variable, 'slot'>): Variable {
  const shared = shape.storage === 'shared';
  const [cells, most] = shared
    ? [compiler.declared.cells, MOST_SHARED_CELLS]
    : [compiler.scope.cells, MOST_LOCAL_CELLS];
  const count = shape.sizes.reduce((product, size) => product * size, 1);
  if (cells.length + count > most)
    throw new InputError(`${shared ? 'a program' : 'a routine'} holds at most ${most} values, counting each element`);
  if (!shared) compiler.declared.cellsInRoutines += count;
  if (compiler.declared.cellsInRoutines > MOST_SHARED_CELLS && !shared)
    throw new InputError(`the routines hold at most ${MOST_SHARED_CELLS} values between them`);
  const variable = { ...shape, slot: cells.length };
  define(names, { name: shape.name, variable });
  for (let i = 0; i < count; i++) cells.push(blank(shape.type));
  if (shared) compiler.declared.listed.set(shape.name.toUpperCase(), variable);
  return variable;
}

/** Each element starts as a cam of its own. */
function declareCams(compiler: Compiler, name: string, sizes: number[]): void {
  if (sizes.length > 1) throw new InputError('an array of cams has one dimension');
  const { names, cells, camNames } = compiler.declared;
  const { slot } = declareVariable(compiler, names, { name, type: 'cam', sizes, storage: 'shared' });
  for (let i = 0; i < sizes[0]; i++) {
    declareCam(compiler, `${name}[${i + 1}]`);
    cells[slot + i] = camNames.length;
  }
}

const errorCounts = new WeakMap<Map<string, Named>, number>();

function declareError(compiler: Compiler, scanner: Scanner, names: Map<string, Named>, name: string): void {
  const message = expression(compiler, scanner).constant;
  if (typeof message !== 'string') throw new InputError('an Error needs its message, in quotes');
  const earlier = errorCounts.get(names) ?? 0;
  errorCounts.set(names, earlier + 1);
  const code = scanner.ended
    ? FIRST_UNNUMBERED_ERROR + earlier
    : fixedNumber(compiler, scanner, "an Error's number", FIRST_USER_ERROR, LAST_USER_ERROR);
  define(names, { name, error: { code, message } });
}

function readShape(compiler: Compiler, scanner: Scanner): { name: string; sizes: number[] } {
  const name = scanner.name('a name').text;
  const sizes: number[] = [];
  while (scanner.take('[')) {
    do sizes.push(scanner.take('*') ? 0 : fixedNumber(compiler, scanner, "an array's size", 1, MOST_SHARED_CELLS));
    while (scanner.take(','));
    scanner.expect(']');
  }
  if (sizes.length > MOST_DIMENSIONS) throw new InputError(`an array has at most ${MOST_DIMENSIONS} dimensions`);
  return { name, sizes };
}

function declare(compiler: Compiler, scanner: Scanner, global: boolean): void {
  compiler.inProgramOnly('a declaration');
  const shapes = [readShape(compiler, scanner)];
  while (scanner.take(',')) shapes.push(readShape(compiler, scanner));
  scanner.expect('As');
  // What is declared outside every block is plainly meant for all of them.
  const shared = global || !compiler.enclosing('Program', 'Sub', 'Function');
  const names = shared ? compiler.declared.names : compiler.scope.names;
  if (scanner.take('ERROR')) {
    declareError(compiler, scanner, names, shapes[0].name);
    return;
  }
  const [fixed, generic] = [scanner.take('CONST'), scanner.take('GENERIC')];
  const type = readType(scanner);
  const given = scanner.take('=') ? expression(compiler, scanner) : undefined;
  const first = given && folded({ type, read: converted(given, type) }, given);
  for (const { name, sizes } of shapes) {
    if (sizes.includes(0)) throw new InputError(`${name} needs a size`);
    if (sizes.length > 0 && first) throw new InputError('an array cannot be given a first value');
    if (type === 'cam' && !generic && sizes.length > 0) declareCams(compiler, name, sizes);
    else if (type === 'cam' && !generic) declareCam(compiler, name);
    else if (fixed) {
      if (first?.constant === undefined) throw new InputError(`${name} needs a constant value`);
      define(names, { name, value: first });
    } else {
      const storage = shared || !compiler.scope.routine ? 'shared' : 'local';
      const variable = declareVariable(compiler, names, { name, type, sizes, storage });
      const address = baseOf(variable);
      // Set before the run, so that a twin's own value for the variable is not overwritten.
      if (storage === 'shared' && first?.constant !== undefined)
        compiler.declared.cells[variable.slot] = first.constant;
      else if (first)
        compiler.emit((context, task) => store(context, task, address(context, task), first.read(context, task)));
    }
  }
  if (scanner.take(',')) declare(compiler, scanner, global);
}

/** Reads the head of a Sub or Function. This is done ahead of the rest, since calls may come first. */
export function declareRoutine(compiler: Compiler, scanner: Scanner, word: string): void {
  const name = scanner.name('a name').text;
  const scope = createScope(` in ${name}`);
  const parameters: Variable[] = [];
  if (word === 'FUNCTION') scope.cells.push(0);
  if (scanner.take('(') && !scanner.take(')')) {
    do {
      const byValue = scanner.take('BYVAL', 'BYREF') === 'BYVAL';
      const shape = readShape(compiler, scanner);
      if (byValue && shape.sizes.length > 0) throw new InputError('an array cannot be passed ByVal');
      scanner.expect('As');
      scanner.take('GENERIC');
      const storage = byValue ? 'local' : 'reference';
      const variable: Variable = { ...shape, type: readType(scanner), storage, slot: scope.cells.length };
      scope.cells.push(0, ...shape.sizes);
      define(scope.names, { name: shape.name, variable });
      parameters.push(variable);
    } while (scanner.take(','));
    scanner.expect(')');
  }
  let type: Type | undefined;
  if (word === 'FUNCTION') {
    scanner.expect('As');
    scanner.take('GENERIC');
    type = readType(scanner);
    scope.cells[0] = blank(type);
    define(scope.names, { name, variable: { name, type, storage: 'local', slot: 0, sizes: [] } });
  }
  if (!scanner.ended) throw scanner.missing('the end of the line');
  if (compiler.declared.routines.has(name.toUpperCase())) throw new InputError(`${name} is declared twice`);
  scope.routine = { name, type, parameters, scope, entry: { address: -1 } };
  compiler.declared.routines.set(name.toUpperCase(), scope.routine);
}

function emitReturn(compiler: Compiler): void {
  compiler.emit((_, task) => {
    const { tag, cells } = leave(task);
    if (tag >= 0) setLocal(task, tag, cells[0]);
  });
}

function routineCommands(word: 'Sub' | 'Function'): Commands {
  return {
    [word]: modelled((compiler, scanner) => {
      compiler.inProgramOnly(word);
      const outer = compiler.scope.routine;
      const routine = compiler.declared.routines.get(scanner.word());
      scanner.skipStatement();
      compiler.emitJump(compiler.openBlock(word).end);
      compiler.scopes.push(routine?.scope ?? createScope(''));
      if (routine) routine.entry.address = compiler.here;
      if (outer) throw new InputError(`${outer.name} has not ended yet`);
    }),
    [`End ${word}`]: modelled((compiler) => {
      compiler.closeBlock(word, `End ${word}`, () => emitReturn(compiler));
      compiler.scopes.pop();
    }),
    [`Exit ${word}`]: modelled((compiler) => {
      if (!compiler.enclosing(word)) throw new InputError(`Exit ${word} is outside any ${word}`);
      emitReturn(compiler);
    }),
  };
}

function endProgram(compiler: Compiler): void {
  // A listing often shows the end of a program without its beginning.
  if (compiler.enclosing('Program')) compiler.closeBlock('Program', 'End Program');
  compiler.scopes[0].names.clear();
}

export const DECLARATIONS: Commands = {
  'Common Shared': modelled((compiler, scanner) => declare(compiler, scanner, true)),
  'Dim Shared': modelled((compiler, scanner) => declare(compiler, scanner, true)),
  Dim: modelled((compiler, scanner) => declare(compiler, scanner, false)),
  Program: modelled((compiler, scanner) => {
    compiler.inProgramOnly('Program');
    if (compiler.enclosing('Program')) throw new InputError('the Program before this one has not ended');
    scanner.skipStatement();
    compiler.openBlock('Program');
  }),
  'End Program': modelled(endProgram),
  'Terminate Program': modelled((compiler) => {
    compiler.emit(({ tasks }) => endTask(tasks[0]));
    if (compiler.enclosing('Program', 'If', 'While', 'Do', 'For', 'Select', 'Try', 'OnEvent')?.word === 'Program')
      endProgram(compiler);
  }),
  ...routineCommands('Sub'),
  ...routineCommands('Function'),
  Call: modelled(compileCall),
};
