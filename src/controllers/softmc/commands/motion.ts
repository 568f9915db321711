/** The commands that move an axis. Each can override some of its properties, for that command alone. */
import { ticksCovering } from '../../../motion/time.js';
import { InputError } from '../../../text/input-error.js';
import { suggest } from '../../../text/nearest.js';
import { type Command, type Commands, type Compiler, modelled } from '../compiler.js';
import { demand } from '../errors.js';
import { number } from '../expressions.js';
import { advanceOrders, BUFFERED_ORDERS, createOrder, isGenerating, issue, proceed, stop } from '../orders.js';
import { element } from '../places.js';
import { AXIS_PROPERTIES } from '../properties/axis.js';
import { checked, SETTINGS, SIZED } from '../properties/settings.js';
import type { Scanner } from '../scanner.js';
import { type Order, type Settings, StartType } from '../state.js';
import type { Reader, Run } from '../values.js';

type Key = keyof Settings;

const RAMPS: Key[] = ['acceleration', 'deceleration', 'startType'];

/** Reads `Name = value` to the end of the statement. */
function readSettings(compiler: Compiler, scanner: Scanner, axis: Reader, keys: Key[]): Reader<Settings> {
  const allowed = SETTINGS.filter(({ key }) => keys.includes(key));
  const given: { key: Key; read: Reader }[] = [];
  for (scanner.take(','); !scanner.ended; scanner.take(',')) {
    const { word, text } = scanner.name('a property');
    const setting = allowed.find(({ names }) => names.toUpperCase().split(' ').includes(word));
    const other = AXIS_PROPERTIES.get(word);
    compiler.assigning = true;
    if (other && other.support !== 'modelled') other.compile(compiler, scanner, axis);
    else if (!setting) {
      const names = allowed.flatMap((each) => each.names.split(' '));
      throw new InputError(`this command takes no ${text}${suggest(text, names)}`);
    }
    scanner.expect('=');
    const read = number(compiler, scanner);
    if (setting) given.push({ key: setting.key, read: (c, task) => checked(text, setting.range, read(c, task)) });
  }
  return (context, task) => {
    const settings = { ...context.state.axes[axis(context, task)].settings };
    for (const { key, read } of given) settings[key] = read(context, task);
    return settings;
  };
}

function durationTicks(kind: Order['kind'], { jogMilliseconds }: Settings, amount: number): number {
  if (kind !== 'delay') return kind === 'jog' && jogMilliseconds >= 0 ? ticksCovering(jogMilliseconds) : -1;
  demand(amount >= 0, 'Delay', '0 ms or more', amount);
  return ticksCovering(amount);
}

const ordering = (kind: Order['kind'], keys: Key[]): Command =>
  modelled((compiler, scanner) => {
    const axis = element(compiler, scanner, 'axis');
    scanner.take(',');
    const amountOf = number(compiler, scanner);
    const settingsOf = readSettings(compiler, scanner, axis, keys);
    if (kind !== 'delay') compiler.firstMoveLine ??= compiler.line;
    compiler.emit(
      (context, task) => {
        const index = axis(context, task);
        const [settings, amount] = [settingsOf(context, task), checked(`a ${kind}`, SIZED, amountOf(context, task))];
        issue(context, index, createOrder(kind, settings, amount, durationTicks(kind, settings, amount)));
        task.memo[0] = index;
      },
      ({ state }, task) => state.axes[task.memo[0]].queue.length <= BUFFERED_ORDERS,
    );
  });

const withSetting = (key: Key, act: (context: Run, index: number, value: number) => void): Command =>
  modelled((compiler, scanner) => {
    const axis = element(compiler, scanner, 'axis');
    const settings = readSettings(compiler, scanner, axis, [key]);
    compiler.emit((context, task) => act(context, axis(context, task), settings(context, task)[key]));
  });

/** A command for a list of axes, all in one tick. */
const forEach = (act: (context: Run, index: number) => void): Command =>
  modelled((compiler, scanner) => {
    const axes: Reader[] = [];
    do {
      const before = scanner.peek();
      axes.push(element(compiler, scanner, 'axis'));
      if (scanner.peek() === before) break;
      scanner.take(',');
    } while (!scanner.ended);
    compiler.emit((context, task) => {
      for (const axis of axes) act(context, axis(context, task));
    });
  });

/** With one task, nothing contends for an axis. */
const claim: Command = { ...forEach(() => {}), support: 'accepted' };

export const MOTION: Commands = {
  Attach: {
    support: 'accepted',
    compile(compiler, scanner) {
      claim.compile(compiler, scanner);
      compiler.accept('Attach', 'with one task, every axis is always attached');
    },
  },
  Detach: {
    support: 'accepted',
    compile(compiler, scanner) {
      if (!scanner.ended) claim.compile(compiler, scanner);
      compiler.accept('Detach', 'with one task, every axis is always attached');
    },
  },
  Move: ordering('move', [...RAMPS, 'cruise', 'absolute']),
  Jog: ordering('jog', [...RAMPS, 'jogMilliseconds']),
  Delay: ordering('delay', ['startType']),
  Stop: withSetting('stopType', stop),
  Proceed: withSetting('proceedType', proceed),
  SyncStart: forEach((context, index) => {
    const order = context.state.axes[index].queue.find(({ startType }) => startType === StartType.sync);
    if (order) order.startType = StartType.generatorCompleted;
    advanceOrders(context, index);
  }),
  SyncClear: forEach(({ state }, index) => {
    const own = state.axes[index];
    own.queue = own.queue.filter(({ startType }) => startType !== StartType.sync);
  }),
  WaitForMotion: modelled((compiler, scanner) => {
    const axis = element(compiler, scanner, 'axis');
    compiler.emit(
      (context, task) => {
        task.memo[0] = axis(context, task);
      },
      ({ rack, state }, { memo: [index] }) =>
        state.axes[index].queue.length === 0 && !isGenerating(rack.axes[index], state.axes[index]),
    );
  }),
};
