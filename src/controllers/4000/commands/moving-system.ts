/** The FOLM statements: the moving positioning system. */
import { canChangeFrame } from '../../../motion/moving-frame.js';
import { type Commands, modelled } from '../compiler.js';
import { fail, MESSAGES, signedSteps } from '../errors.js';
import { applyFields, needingMaster, perFollower, readFields, VALUE, YES_OR_NO } from '../fields.js';
import { defineFrame, scaledRatio, setInFrame } from '../follower.js';
import { CYCLE } from './cycle.js';

const enable = needingMaster((column, { word }) => {
  const { frame, frameTrigger } = column.following;
  if (word === 'YES' && (!frame || frameTrigger >= 0)) fail(MESSAGES.noFrame);
  setInFrame(column, word === 'YES');
});

export const MOVING_SYSTEM: Commands = {
  'FOLM RATIO': perFollower({ ratio: true }, (column, { divisor }, value) => {
    column.following.frameRatio = scaledRatio(column, value, divisor(column.context));
  }),
  'FOLM PDEF': perFollower(VALUE, ({ settings, following }, _, value) => {
    following.framePosition = signedSteps(value, settings.units.position);
  }),
  'FOLM DEF': perFollower({ words: ['TRIG', 'IMMED', 'NO'] }, (column, { word, port }) => {
    column.following.frameTrigger = port;
    if (word === 'IMMED') defineFrame(column, column.axis.master.position, column.axis.command);
  }),
  'FOLM ENABLE': modelled((compiler, scanner) => {
    const fields = readFields(compiler, scanner, YES_OR_NO);
    compiler.emit(
      () => {},
      (context) => {
        if (!fields.every(({ index }) => canChangeFrame(context.rack.axes[index]))) return false;
        applyFields(context, fields, enable);
        return true;
      },
    );
  }),
  // The manual's tray example spells it so.
  'FOLM MAS_CYC': CYCLE['FOL MAS_CYC'],
};
