/** The shape of an entry in a table of properties. */
import { InputError } from '../../../text/input-error.js';
import type { Support } from '../../machine/language.js';
import type { Compiler } from '../compiler.js';
import type { Scanner } from '../scanner.js';
import type { Cell, Reader, Run, Type, Value } from '../values.js';

export interface Property {
  /** The full name, and then the short ones. */
  names: string[];
  support: Support;
  /** `owner` gives the index of the axis or cam. */
  compile(compiler: Compiler, scanner: Scanner, owner: Reader): Value;
}

/** By each of their names, in capitals. */
export type Properties = ReadonlyMap<string, Property>;

export function tableOf(list: Property[]): Properties {
  return new Map(list.flatMap((each) => each.names.map((name): [string, Property] => [name.toUpperCase(), each])));
}

export function custom(names: string, compile: Property['compile'], support: Support = 'modelled'): Property {
  return { names: names.split(' '), support, compile };
}

/** With no `set`, it is read-only. */
export function property(
  names: string,
  type: Type,
  get: (context: Run, index: number) => Cell,
  set?: (context: Run, index: number, value: number) => void,
): Property {
  return custom(names, (_, __, owner) => ({
    type,
    read: (context, task) => get(context, owner(context, task)),
    write: set && ((context, task, value) => set(context, owner(context, task), value as number)),
  }));
}

/** Each reads back what was last written to it, since set-up code often derives one from another. */
export function accepted(list: string[], reason: string, first = 0): Property[] {
  return list.map((names) =>
    custom(
      names,
      (compiler, _, owner) => {
        const [name] = names.split(' ');
        compiler.accept(name, reason);
        return {
          type: 'double',
          read: (context, task) => context.state.inert[`${name} ${owner(context, task)}`] ?? first,
          write: (context, task, value) => {
            context.state.inert[`${name} ${owner(context, task)}`] = value as number;
          },
        };
      },
      'accepted',
    ),
  );
}

/** Throws unless what follows sets a property that is not modelled to a value at which it does nothing. */
function demandHarmless(scanner: Scanner, name: string, reason: string, harmless: number[]): void {
  const [sign, at] = scanner.word(1) === '-' ? [-1, 2] : [1, 1];
  const given = scanner.word(at) === 'OFF' ? 0 : sign * Number(scanner.word(at) || Number.NaN);
  const alone = scanner.peek(at + 1)?.kind !== 'sign' || scanner.word(at + 1) === ':';
  if (scanner.word() === '=' && harmless.includes(given) && alone) return;
  const except = harmless.length > 0 ? ` except at ${harmless.join(' or ')}` : '';
  throw new InputError(`${name} is not modelled${except}: ${reason}`);
}

export function refused(list: string[], reason: string, ...harmless: number[]): Property[] {
  return list.map((names) =>
    custom(
      names,
      ({ assigning }, scanner) => {
        if (assigning || harmless.length === 0) demandHarmless(scanner, names.split(' ')[0], reason, harmless);
        return { type: 'double', read: () => harmless[0] ?? 0, write: () => {} };
      },
      'refused',
    ),
  );
}
