/** What a name leads to: a variable, an array's element, or a property of an axis, a cam or the system. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import type { Compiler, Named, Variable } from './compiler.js';
import { BasicError, ERROR } from './errors.js';
import { beforeCalls, expression } from './expressions.js';
import { load, localAddress, localCells, store } from './memory.js';
import { AXIS_PROPERTIES } from './properties/axis.js';
import { CAM_PROPERTIES } from './properties/cam.js';
import type { Properties } from './properties/property.js';
import { SERCOS_PROPERTIES, SYSTEM_PROPERTIES } from './properties/system.js';
import type { Scanner } from './scanner.js';
import { constant, numeric, type Reader, type Value } from './values.js';

const SYSTEM = constant('long', 0);
const SERCOS = constant('long', 0);

export function baseOf({ storage, slot }: Variable): Reader {
  if (storage === 'shared') return () => slot;
  return storage === 'local' ? (_, task) => localAddress(task, slot) : (_, task) => localCells(task)[slot] as number;
}

export function sizeOf({ storage, slot, sizes }: Variable, dimension: number): Reader {
  const size = sizes[dimension];
  return storage === 'reference' ? (_, task) => localCells(task)[slot + 1 + dimension] as number : () => size;
}

/** `[i]`, or one part of `[i][j]` or `[i, j]`. */
export function subscript(compiler: Compiler, scanner: Scanner): Reader {
  if (!scanner.take('[', ',')) throw scanner.missing('an index in [ ]');
  const { assigning } = compiler;
  const index = numeric(beforeCalls(compiler, scanner, expression(compiler, scanner)), 'long');
  compiler.assigning = assigning;
  if (scanner.word() !== ',') scanner.expect(']');
  return index;
}

export function checkedIndex(index: number, size: number, name: string): number {
  if (index >= 1 && index <= size) return index - 1;
  throw new BasicError(ERROR.index, `${name} has no element ${index}: it has ${size}, counted from 1`);
}

function variableValue(compiler: Compiler, scanner: Scanner, variable: Variable): Value {
  const { type, slot, name } = variable;
  const base = baseOf(variable);
  const steps = variable.sizes.map((_, i) => ({ index: subscript(compiler, scanner), size: sizeOf(variable, i) }));
  const address: Reader = (context, task) => {
    let offset = 0;
    for (const step of steps) {
      const size = step.size(context, task);
      offset = offset * size + checkedIndex(step.index(context, task), size, name);
    }
    return base(context, task) + offset;
  };
  const plain = variable.storage === 'shared' && steps.length === 0;
  return {
    type,
    address,
    read: plain ? ({ state }) => state.cells[slot] : (context, task) => load(context, task, address(context, task)),
    write: (context, task, value) => store(context, task, address(context, task), value),
  };
}

function namedValue(compiler: Compiler, scanner: Scanner, { name, variable, value, error }: Named): Value {
  scanner.skip();
  if (error) {
    if (!scanner.take('.')) return constant('long', error.code);
    const part = scanner.take('NUM', 'MSG');
    if (!part) throw scanner.missing('Num or Msg');
    return part === 'NUM' ? constant('long', error.code) : constant('string', error.message);
  }
  if (variable) return variableValue(compiler, scanner, variable);
  if (!value) throw new InputError(`${name} has no value`);
  if (value.type === 'axis') compiler.use('axes', (value.constant as number) - 1);
  return value;
}

function propertiesOf(owner: Value): Properties | undefined {
  if (owner === SYSTEM) return SYSTEM_PROPERTIES;
  if (owner === SERCOS) return SERCOS_PROPERTIES;
  return owner.type === 'axis' ? AXIS_PROPERTIES : owner.type === 'cam' ? CAM_PROPERTIES : undefined;
}

function indexOf(compiler: Compiler, owner: Value): Reader {
  const read = owner.read as Reader;
  if (typeof owner.constant === 'number') {
    const index = owner.constant - 1;
    const fixed = (): number => index;
    compiler.fixedIndexes.set(fixed, index);
    return fixed;
  }
  return (context, task) => {
    const index = read(context, task) - 1;
    if (index < 0) throw new BasicError(ERROR.value, `no ${owner.type} has been assigned here`);
    return index;
  };
}

function member(compiler: Compiler, scanner: Scanner, owner: Value, properties: Properties): Value {
  const { word, text } = scanner.name('a property');
  const property = properties.get(word);
  if (property) return property.compile(compiler, scanner, indexOf(compiler, owner));
  const names = [...properties.values()].flatMap((each) => each.names);
  const what = owner.type === 'axis' ? 'an axis' : owner.type === 'cam' ? 'a cam' : owner === SYSTEM ? 'Sys' : 'Sercos';
  throw new InputError(`${what} has no property ${text}${suggest(text, names)}`);
}

/** The manual sets MasterGearRatio with no axis before it. That has a meaning only if one axis alone has a master. */
function onlyFollower(compiler: Compiler): Value | undefined {
  const { followers, names, axisNames } = compiler.declared;
  const axes = [...followers].map((word) => names.get(word)?.value);
  const [first] = axes;
  if (first?.type !== 'axis' || axes.some((axis) => axis?.constant !== first.constant)) return undefined;
  const name = axisNames[(first.constant as number) - 1];
  compiler.notice(`MasterGearRatio names no axis, so it is taken to be that of ${name}, the only one with a master`);
  return first;
}

function noticeHiding(compiler: Compiler, { name }: Named, word: string): void {
  if (!compiler.withs.some((each) => propertiesOf(each)?.has(word))) return;
  compiler.noticeOnce(`${name} is taken as the variable, not the property: within With, write .${name} for that`);
}

/** Reads a name and what follows it. Nothing is read if the name is unknown. */
export function place(compiler: Compiler, scanner: Scanner): Value | undefined {
  const word = scanner.word();
  const named = compiler.find(word);
  let value: Value;
  if (named?.variable) noticeHiding(compiler, named, word);
  if (named) value = namedValue(compiler, scanner, named);
  else if (scanner.word(1) === '.' && scanner.take('SYS', 'SYSTEM')) value = SYSTEM;
  else if (scanner.word(1) === '.' && scanner.take('SERCOS')) value = SERCOS;
  else {
    if (word === '.' && compiler.withs.length > 0) scanner.skip();
    const owner =
      compiler.withs.findLast((each) => word === '.' || propertiesOf(each)?.has(word)) ??
      (word === 'MASTERGEARRATIO' ? onlyFollower(compiler) : undefined);
    const properties = owner && propertiesOf(owner);
    if (!owner || !properties) return undefined;
    value = member(compiler, scanner, owner, properties);
  }
  for (let properties = propertiesOf(value); properties && scanner.take('.'); properties = propertiesOf(value))
    value = member(compiler, scanner, value, properties);
  return value;
}

/** The axis or cam that a command acts on. Within With, it may be left out. `dotted` lets a property follow it. */
export function elementValue(compiler: Compiler, scanner: Scanner, types: ('axis' | 'cam')[], dotted = false): Value {
  const named = compiler.find(scanner.word());
  const isWanted = (value?: { type: string }): boolean => types.some((type) => type === value?.type);
  if (named && isWanted(named.variable ?? named.value) && (dotted || scanner.word(1) !== '.'))
    return namedValue(compiler, scanner, named);
  const open = compiler.withs.findLast(isWanted);
  if (open) return open;
  const token = scanner.peek();
  if (token?.kind !== 'name') throw scanner.missing(`the ${types[0]}`);
  const { axisNames, camNames } = compiler.declared;
  const names = types.flatMap((type) => (type === 'axis' ? axisNames : camNames));
  throw new InputError(`there is no ${types.join(' or ')} ${token.text}${suggest(token.text, names)}`);
}

/** The same, as an index from 0. */
export function element(compiler: Compiler, scanner: Scanner, type: 'axis' | 'cam', dotted = false): Reader {
  return indexOf(compiler, elementValue(compiler, scanner, [type], dotted));
}
