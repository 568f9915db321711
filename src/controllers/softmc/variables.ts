/** The variables as results list them and a twin sets them: `Count`, `Table[3]`, `Grid[2][5]`. */
import { clamp } from '../../motion/portable-math.js';
import type { Declarations, Variable } from './compiler.js';
import { MOST_LONG, type Run } from './values.js';

/** A larger array is left out of the results. Its elements can still be set. */
const MOST_LISTED_ELEMENTS = 256;

const holdsNumbers = ({ type }: Variable): boolean => type === 'long' || type === 'double';

function elementNames({ name, sizes }: Variable): string[] {
  if (sizes.reduce((product, size) => product * size, 1) > MOST_LISTED_ELEMENTS) return [];
  return sizes.reduce(
    (names, size) => names.flatMap((head) => Array.from({ length: size }, (_, i) => `${head}[${i + 1}]`)),
    [name],
  );
}

export function variableLister({ listed }: Declarations): (context: Run) => Record<string, number> {
  const slots = [...listed.values()]
    .filter(holdsNumbers)
    .flatMap((variable) => elementNames(variable).map((name, i) => ({ name, slot: variable.slot + i })));
  return ({ state }) => Object.fromEntries(slots.map(({ name, slot }) => [name, state.cells[slot] as number]));
}

export function variableSetter(
  { listed }: Declarations,
  name: string,
): ((context: Run, value: number) => void) | undefined {
  const [, head = '', tail = ''] = /^(\w+)((?:\[\d+\])*)$/.exec(name) ?? [];
  const variable = listed.get(head.toUpperCase());
  const indexes = (tail.match(/\d+/g) ?? []).map(Number);
  if (!variable || !holdsNumbers(variable) || indexes.length !== variable.sizes.length) return undefined;
  if (indexes.some((index, i) => index < 1 || index > variable.sizes[i])) return undefined;
  const slot = variable.slot + indexes.reduce((offset, index, i) => offset * variable.sizes[i] + index - 1, 0);
  return ({ state }, value) => {
    state.cells[slot] = variable.type === 'long' ? clamp(Math.trunc(value), -MOST_LONG - 1, MOST_LONG) + 0 : value;
  };
}
