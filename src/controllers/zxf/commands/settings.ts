/** Numbers and switches. With nothing after it, each reports its value. */
import { InputError } from '../../../text/input-error.js';
import { ControllerError } from '../../machine/task.js';
import { type Command, type Commands, modelled } from '../compiler.js';
import { compileValue, type Range } from '../expressions.js';
import { keepLearnt, steer } from '../moves.js';
import { PRIMARY, watchPrimary } from '../primary.js';
import { MOST_COUNTS, type Mode, type Setting, type Zxf } from '../state.js';
import { MOST_PERCENT } from '../synchronisation.js';

const RATE: Range = { least: 0.001, most: 99999 };
const SPEED: Range = { least: 0, most: 1000 };
const POSITIVE_COUNTS: Range = { least: 1, most: MOST_COUNTS, whole: true };
export const COUNTS: Range = { least: -MOST_COUNTS, most: MOST_COUNTS, whole: true };

export const RANGES: Record<Setting, Range> = {
  A: RATE,
  AD: { ...RATE, least: 0 },
  V: SPEED,
  D: COUNTS,
  CMR: POSITIVE_COUNTS,
  JA: RATE,
  JAD: { ...RATE, least: 0 },
  JVL: SPEED,
  JVH: SPEED,
  FOR: { least: 0.00001, most: 10000 },
  FOL: { least: 0, most: MOST_PERCENT },
  FAC: { least: 0.00001, most: MOST_PERCENT },
  FEN: POSITIVE_COUNTS,
  TF: { least: 1, most: 32, whole: true },
  FC: { ...POSITIVE_COUNTS, least: 0 },
  FIN: { least: 0, most: MOST_PERCENT },
  FBS: POSITIVE_COUNTS,
};

function setting(name: Setting, then?: (context: Zxf) => void): Command {
  return modelled((compiler, args, word) => {
    if (args === '') return compiler.emitReport(({ state }) => state.settings[name]);
    const value = compileValue(compiler, word, args, RANGES[name]);
    compiler.emit((context) => {
      context.state.settings[name] = value(context);
      then?.(context);
    });
  });
}

/** In profiling mode a new speed acts on the move in progress. Otherwise it waits for the next G. */
function changeOnTheFly(context: Zxf, following: boolean): void {
  const { move, profiling, settings, sync } = context.state;
  if (!profiling || move?.cause !== 'go' || move.following !== following) return;
  move.speed = following ? settings.FOL : settings.V;
  sync.correction = 0;
  steer(context);
}

/** A sign before the value sets the direction. */
function directing(command: Command): Command {
  return modelled((compiler, args, word) => {
    const signed = /^[+-]/.test(args);
    if (signed)
      compiler.emit(({ state }) => {
        state.direction = args.startsWith('-') ? -1 : 1;
      });
    if (!signed || args.length > 1) command.compile(compiler, signed ? args.slice(1) : args, word);
  });
}

const distance = setting('D', ({ state }) => {
  state.direction = state.settings.D < 0 ? -1 : 1;
});

function mode(name: Mode, then?: (context: Zxf) => void): Command {
  return modelled((compiler, args) => {
    if (args === '') return compiler.emitReport(({ state }) => Number(state.modes[name]));
    if (args !== '0' && args !== '1') throw new InputError(`${name} takes 0 or 1, not "${args}"`);
    const on = args === '1';
    if (on && name === 'FSI') compiler.use('signals', PRIMARY);
    compiler.emit((context) => {
      const { modes, move } = context.state;
      if (modes[name] === on) return;
      if (name === 'FSI' && move) throw new ControllerError('FSI is ignored: a move is in progress');
      modes[name] = on;
      then?.(context);
    });
  });
}

export const SETTINGS: Commands = {
  A: setting('A'),
  AD: setting('AD'),
  V: directing(setting('V', (context) => changeOnTheFly(context, false))),
  D: modelled((compiler, args, word) =>
    (/^[+-]$/.test(args) ? directing(distance) : distance).compile(compiler, args, word),
  ),
  CMR: setting('CMR'),
  MR: setting('CMR'),
  JA: setting('JA'),
  JAD: setting('JAD'),
  JVL: setting('JVL'),
  JVH: setting('JVH'),
  FOR: setting('FOR'),
  FOL: setting('FOL', (context) => changeOnTheFly(context, true)),
  FAC: setting('FAC'),
  FEN: setting('FEN'),
  TF: setting('TF', watchPrimary),
  FC: setting('FC', ({ state }) => {
    state.sync.learntCounts = null;
  }),
  FIN: setting('FIN'),
  FBS: setting('FBS'),

  FSA: mode('FSA'),
  FSF: mode('FSF'),
  FSI: mode('FSI'),
  FSN: mode('FSN'),
  FSP: mode('FSP', watchPrimary),
  FSK: mode('FSK', ({ state }) => {
    state.sync.markReading = null;
    keepLearnt(state);
  }),
  FSL: mode('FSL', (context) => {
    const { sync } = context.state;
    sync.markReading = null;
    if (sync.correction === 0) return;
    sync.correction = 0;
    steer(context);
  }),
  OSE: mode('OSE'),
  SSH: mode('SSH'),
};
