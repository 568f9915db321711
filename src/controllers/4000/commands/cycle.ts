/** The master cycle, and what is placed in it: waits, sync marks and the error window. */
import { setCycleLength } from '../../../motion/master-cycle.js';
import { releaseHeldMove } from '../../../motion/moves.js';
import { restartAxisCycle } from '../../../motion/rack.js';
import { createCyclePoint } from '../../../motion/sync-marks.js';
import { type Command, type Commands, modelled } from '../compiler.js';
import { signedSteps, unsignedSteps } from '../errors.js';
import { applyFields, needingMaster, perFollower, readFields, VALUE } from '../fields.js';
import { awaitRisingMaster, clearCycleWaits, stepsPast, waitFor } from '../waits.js';

const EVENT = { value: true, words: ['TRIG', 'NO'] };

function syncMark(which: 'masterMark' | 'followerMark'): Command {
  return perFollower(EVENT, ({ settings, following }, { word, port }, value) => {
    following[which].point = word === '' ? createCyclePoint(unsignedSteps(value, settings.units.master)) : null;
    following[which].input = port;
  });
}

function windowSetting(which: 'windowStart' | 'windowWidth'): Command {
  return perFollower(VALUE, ({ settings, following }, _, value) => {
    following[which] = unsignedSteps(value, settings.units.master);
  });
}

const beginWait = needingMaster((column, field, value) => {
  const wait = waitFor(column, field, value);
  column.following.wait = wait && stepsPast(column.axis, wait) >= 0 ? null : wait;
});

export const CYCLE: Commands = {
  'FOL MAS_CYC': perFollower(VALUE, ({ axis, settings }, _, value) =>
    setCycleLength(axis.cycle, unsignedSteps(value, settings.units.master), axis.master.position),
  ),
  'FOL CYC_OFF': perFollower(VALUE, ({ axis, settings }, _, value) => {
    axis.cycle.initialCounts = signedSteps(value, settings.units.master);
  }),
  'FOL NEWCYC': perFollower({ words: ['TRIG', 'IMMED', 'NO'] }, (column, { word, port }) => {
    const { cycle, master } = column.axis;
    if (word !== 'TRIG' && cycle.trigger >= 0) clearCycleWaits(column);
    cycle.trigger = port;
    if (word === 'IMMED') restartAxisCycle(column.context.rack, column.axis, master.position);
  }),
  'FOL MOVEWT': perFollower(EVENT, (column, field, value) => {
    column.following.moveWait = waitFor(column, field, value);
    column.following.waitMissed = false;
    if (field.word === 'NO') releaseHeldMove(column.axis);
    awaitRisingMaster(column.axis);
  }),
  'FOL WAIT': modelled((compiler, scanner) => {
    const fields = readFields(compiler, scanner, EVENT);
    compiler.emitWait(
      (context) => applyFields(context, fields, beginWait),
      ({ state }) => {
        for (const { index } of fields) if (state.axes[index].following.wait) return false;
        return true;
      },
    );
  }),
  'FOL M_SYNC': syncMark('masterMark'),
  'FOL S_SYNC': syncMark('followerMark'),
  'FOL SYNC_OFF': perFollower(VALUE, ({ settings, following }, _, value) => {
    following.syncOffset = signedSteps(value, settings.units.position);
  }),
  'FOL WIN_P': windowSetting('windowStart'),
  'FOL WIN_W': windowSetting('windowWidth'),
  'FOL PTOL': perFollower(VALUE, ({ settings, following }, _, value) => {
    following.tolerance = unsignedSteps(value, settings.units.position);
    following.toleranceExceeded = false;
  }),
};
