/** What a symbolic name stands for. A listing comes without its symbol table, so the name itself has to say. */

export type Meaning =
  | { kind: 'register' | 'axis' | 'constant'; number: number }
  /** `on` is the state that the name asks for. */
  | { kind: 'input' | 'output'; number: number; on: boolean };

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth'];

/** `key` is in lower case. A name that says nothing is a value of its own. */
export function meaningOf(key: string): Meaning | undefined {
  const register = /(?:^|_)(?:r|reg_?|register_?)(\d+)$/.exec(key);
  if (register) return { kind: 'register', number: Number(register[1]) };
  const axis = /(?:^|_)(?:servo|axis|motor|stepper)_?(\d+)$/.exec(key);
  if (axis) return { kind: 'axis', number: Number(axis[1]) };
  const ordinal = ORDINALS.indexOf(/^([a-z]+)_(?:servo|axis|motor|stepper)$/.exec(key)?.[1] ?? '');
  if (ordinal >= 0) return { kind: 'axis', number: ordinal + 1 };
  const port = /(?:^|_)(in|out)(?:put)?_?(\d+)_?(a|b|on|off)?$/.exec(key);
  if (!port) return undefined;
  const on = port[3] !== 'b' && port[3] !== 'off';
  return { kind: port[1] === 'in' ? 'input' : 'output', number: Number(port[2]), on };
}
