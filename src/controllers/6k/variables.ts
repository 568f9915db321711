/** VAR, VARI and VARB. VARI1 to VARI8 are signals of the rack, so that an axis can follow them. */
import { MOST_AXES, Signal } from '../../motion/ports.js';
import { jumpSignal } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import { isDriven } from '../machine/wiring.js';
import { within } from './errors.js';
import { type SixK, VARIABLE_COUNTS } from './state.js';

export type VariableKind = keyof typeof VARIABLE_COUNTS;

export interface Variable {
  name: string;
  kind: VariableKind;
  index: number;
  get(context: SixK): number;
  set(context: SixK, value: number): void;
}

const MOST_REAL = 1e9;
const MOST_INTEGER = 2_147_483_647;

/** The 6K keeps eight decimals, so 0.1 + 0.2 is 0.3. Large numbers have no room for that many in a double. */
export function toEightDecimals(value: number): number {
  return (Math.abs(value) < 1e7 ? Math.round(value * 1e8) / 1e8 : value) + 0;
}

const toInteger = (value: number): number => within(Math.trunc(value) + 0, -MOST_INTEGER, MOST_INTEGER);

function setFollowable({ rack, state }: SixK, index: number, value: number): void {
  const signal = Signal.vari + index;
  if (!isDriven(rack, signal)) {
    jumpSignal(rack, signal, value);
  } else if (((state.overruledIntegers >> index) & 1) === 0) {
    state.overruledIntegers |= 1 << index;
    const message = `VARI${index + 1} is driven from outside, so assignments to it are dropped`;
    rack.outcomes.push({ kind: 'note', type: 'variable-overruled', message });
  }
}

function access(kind: VariableKind, index: number): Pick<Variable, 'get' | 'set'> {
  if (kind === 'VAR')
    return {
      get: ({ state }) => state.reals[index],
      set({ state }, value): void {
        state.reals[index] = within(toEightDecimals(value), -MOST_REAL, MOST_REAL);
      },
    };
  if (kind === 'VARB')
    return {
      get: ({ state }) => state.binaries[index] >>> 0,
      set({ state }, value): void {
        state.binaries[index] = within(value, 0, 0xffffffff) | 0;
        state.binaryMasks[index] = -1;
      },
    };
  if (index < MOST_AXES)
    return {
      get: ({ rack }) => rack.signals[Signal.vari + index],
      set: (context, value) => setFollowable(context, index, toInteger(value)),
    };
  return {
    get: ({ state }) => state.integers[index],
    set({ state }, value): void {
      state.integers[index] = toInteger(value);
    },
  };
}

export const VARIABLES: ReadonlyMap<string, Variable> = new Map(
  (Object.keys(VARIABLE_COUNTS) as VariableKind[]).flatMap((kind) =>
    Array.from({ length: VARIABLE_COUNTS[kind] }, (_, index): [string, Variable] => {
      const name = `${kind}${index + 1}`;
      return [name, { name, kind, index, ...access(kind, index) }];
    }),
  ),
);

export function variableNumbered(kind: VariableKind, digits: string): Variable {
  const variable = VARIABLES.get(`${kind}${Number(digits)}`);
  if (variable) return variable;
  throw new InputError(`there is no ${kind}${digits}; they go from ${kind}1 to ${kind}${VARIABLE_COUNTS[kind]}`);
}
