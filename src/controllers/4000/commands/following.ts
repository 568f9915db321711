/** The FOL statements that choose a master, and say how it is measured and followed. */
import { Signal } from '../../../motion/ports.js';
import { useAxis } from '../../../motion/rack.js';
import { wired } from '../../machine/wiring.js';
import { type Commands, modelled } from '../compiler.js';
import { fail, MESSAGES, signedSteps } from '../errors.js';
import { type Apply, applyFields, perFollower, readFields, VALUE, YES_OR_NO } from '../fields.js';
import { isUnderWay, resetFollower, scaledRatio, settleMode } from '../follower.js';

/** By FOL SMOOTH less one: 4, 8, 16 and 32 ms. */
const SMOOTHING_TICKS = [2, 4, 8, 16];
const MOST_LEAD_MILLISECONDS = 250;

const positive = (value: number): number => (value > 0 ? value : fail(MESSAGES.notValid));

const chooseMaster: Apply = (column, { index, word, port, sign }) => {
  const { context, axis, settings } = column;
  if (port === index && (word === 'MOT' || settings.encoderMode)) fail(MESSAGES.master);
  if (word === 'NO' && axis.master.signal < 0) return;
  if (isUnderWay(column)) fail(MESSAGES.masterWhileMoving);
  if (word === 'MOT') useAxis(context.rack, port);
  const signal = word === 'MOT' ? Signal.command + port : wired(context.rack, Signal.encoder + port, index);
  resetFollower(column, word === 'NO' ? -1 : signal, sign);
};

export const FOLLOWING: Commands = {
  'FOL MASTER': modelled((compiler, scanner) => {
    const fields = readFields(compiler, scanner, { words: ['ENC', 'MOT', 'NO'] });
    for (const { index, word, port } of fields) {
      if (word !== 'NO') compiler.use('axes', index);
      if (word === 'MOT') compiler.use('axes', port);
      if (word === 'ENC') compiler.use('signals', Signal.encoder + port);
    }
    compiler.emit((context) => applyFields(context, fields, chooseMaster));
  }),
  'FOL ENABLE': perFollower(YES_OR_NO, (column, { word }) => {
    if (isUnderWay(column)) fail(MESSAGES.enableWhileMoving);
    column.following.enabled = word === 'YES';
    settleMode(column);
  }),
  'FOL RATIO': perFollower({ ratio: true }, (column, { divisor }, value) => {
    column.following.ratio = scaledRatio(column, Math.abs(value), divisor(column.context));
  }),
  'FOL MDIST': perFollower(VALUE, ({ settings, following }, _, value) => {
    following.masterDistance = Math.abs(signedSteps(value, settings.units.master));
    settings.rampsInTime = false;
  }),
  'FOL SMOOTH': perFollower(VALUE, ({ axis }, _, value) => {
    axis.master.windowTicks = SMOOTHING_TICKS[value - 1] ?? fail(MESSAGES.notValid);
  }),
  'FOL VELFF': perFollower(YES_OR_NO, ({ axis }, { word }) => {
    axis.master.predicts = word === 'YES';
  }),
  'FOL MAXVEL': perFollower(VALUE, ({ axis, settings }, _, value) => {
    axis.limiter.mostVelocity = positive(value) * settings.units.velocity;
  }),
  'FOL MAXACC': perFollower(VALUE, ({ axis, settings }, _, value) => {
    axis.limiter.mostAcceleration = positive(value) * settings.units.acceleration;
  }),
  'FOL LEAD': perFollower(VALUE, ({ axis }, _, value) => {
    if (value < 0) fail(MESSAGES.notValid);
    if (value > MOST_LEAD_MILLISECONDS) fail(MESSAGES.tooLarge);
    axis.output.leadSeconds = value / 1000;
  }),
  'FOL DIRSET': perFollower(YES_OR_NO, ({ axis }, { word }) => {
    axis.output.holdsReversals = word === 'YES';
    axis.output.direction = 0;
  }),
  'FOL ENCCHK': perFollower(YES_OR_NO, ({ following }, { word }) => {
    following.checksEncoder = word === 'YES';
  }),
};
