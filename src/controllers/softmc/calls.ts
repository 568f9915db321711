/** Calls of the program's own subroutines and functions. Arguments go by reference unless they are ByVal. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { chargeFor } from '../machine/machine.js';
import type { Compiler, Variable } from './compiler.js';
import { beforeCalls, expression } from './expressions.js';
import { enter, localAddress, setLocal } from './memory.js';
import { baseOf, sizeOf } from './places.js';
import type { Scanner } from './scanner.js';
import { type Cell, converted, type Reader, type Value } from './values.js';

/** What goes into the parameter's cells. */
function argument(compiler: Compiler, scanner: Scanner, parameter: Variable): Reader<Cell>[] {
  const { name, type, sizes, storage } = parameter;
  if (sizes.length > 0) {
    const array = compiler.find(scanner.name('an array').word)?.variable;
    if (array?.type !== type || array.sizes.length !== sizes.length)
      throw new InputError(`${name} needs an array of ${type} with ${sizes.length} dimension(s)`);
    return [baseOf(array), ...sizes.map((_, i) => sizeOf(array, i))];
  }
  const value = expression(compiler, scanner);
  if (storage === 'reference' && value.address) {
    if (value.type === type) return [value.address];
    throw new InputError(`${name} is passed by reference, so it needs a ${type} variable; or declare it ByVal`);
  }
  const read = converted(beforeCalls(compiler, scanner, value), type);
  if (storage === 'local') return [read];
  const { slot } = compiler.temporary(type);
  return [
    (context, task) => {
      setLocal(task, slot, read(context, task));
      return localAddress(task, slot);
    },
  ];
}

/** Reads a routine's name and arguments and emits the call. The value is a function's result. */
export function compileCall(compiler: Compiler, scanner: Scanner): Value {
  const { routines } = compiler.declared;
  const { word, text } = scanner.name('the name of a Sub');
  const routine = routines.get(word);
  if (!routine) {
    const names = [...routines.values()].map(({ name }) => name);
    throw new InputError(`there is no Sub ${text}${suggest(text, names)}`);
  }
  if (compiler.watching) throw new InputError(`an event's condition cannot call ${routine.name}`);
  const { parameters, scope, entry, type } = routine;
  const miscounted = (): InputError => new InputError(`${routine.name} takes ${parameters.length} argument(s)`);
  const bracketed = scanner.take('(');
  const readers = parameters.flatMap((parameter, i) => {
    if (!bracketed || (i > 0 && !scanner.take(','))) throw miscounted();
    return argument(compiler, scanner, parameter);
  });
  if (bracketed && !scanner.take(')')) throw miscounted();
  const result = compiler.temporary(type ?? 'long');
  const first = type ? 1 : 0;
  compiler.emit((context, task) => {
    const cells = scope.cells.slice();
    chargeFor(context, cells.length);
    for (let i = 0; i < readers.length; i++) cells[first + i] = readers[i](context, task);
    enter(task, entry.address, { cells, kind: 'call', tag: type ? result.slot : -1, resumes: true });
  });
  return result;
}
