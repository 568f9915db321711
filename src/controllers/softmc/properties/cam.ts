/** The properties of a cam. Interpolation, Periodic and SlopeData are Lineshaft's own. */
import { ENDLESS } from '../../../motion/cam/cam.js';
import type { Task } from '../../machine/task.js';
import { demand } from '../errors.js';
import { checkedIndex, subscript } from '../places.js';
import { axisOn, editCam } from '../tables.js';
import type { Reader, Run } from '../values.js';
import { CAM_PROGRESS } from './axis.js';
import { custom, type Property, property, tableOf } from './property.js';
import { checked, FLAG } from './settings.js';

const [LINEAR, QUINTIC] = [1, 5];

const column = (name: string, key: 'masters' | 'followers' | 'slopes'): Property =>
  custom(name, (compiler, scanner, owner) => {
    // The owner may itself be worked out from a row. Doing that twice would double the work with each level.
    let held: number | undefined;
    // Between the brackets, CamIndex needs no cam before it.
    compiler.withs.push({ type: 'cam', read: (context, task) => (held ?? owner(context, task)) + 1 });
    let index: Reader;
    try {
      index = subscript(compiler, scanner);
    } finally {
      compiler.withs.pop();
    }
    const row = (context: Run, task: Task, cam: number): number => {
      const { cams, names } = context.state;
      held = cam;
      try {
        return checkedIndex(index(context, task), cams[cam].masters.length, `${names.cam[cam]}.${name}`);
      } finally {
        held = undefined;
      }
    };
    return {
      type: 'double',
      read(context, task) {
        const cam = owner(context, task);
        return context.state.cams[cam][key][row(context, task, cam)] ?? 0;
      },
      write(context, task, value) {
        const cam = owner(context, task);
        const at = row(context, task, cam);
        editCam(context, cam, () => {
          context.state.cams[cam][key][at] = value as number;
        });
      },
    };
  });

const link = (names: string, key: 'next' | 'previous'): Property =>
  property(
    names,
    'cam',
    ({ rack }, i) => rack.cams[i][key] + 1,
    ({ rack }, i, cam) => {
      rack.cams[i][key] = cam - 1;
    },
  );

export const CAM_PROPERTIES = tableOf([
  column('MasterData', 'masters'),
  column('SlaveData', 'followers'),
  column('SlopeData', 'slopes'),
  link('Next', 'next'),
  link('Previous Prev', 'previous'),
  property(
    'Cycle Cycles',
    'long',
    ({ rack }, i) => rack.cams[i].cycles,
    ({ rack }, i, cycles) => {
      demand(cycles === ENDLESS || cycles >= 1, 'Cycle', '-1, or 1 or more', cycles);
      rack.cams[i].cycles = cycles;
    },
  ),
  property('Size', 'long', ({ state }, i) => state.cams[i].masters.length),
  property('InUse', 'long', (context, i) => Number(axisOn(context, i) >= 0)),
  ...Object.entries(CAM_PROGRESS).map(([name, get]) =>
    property(name, 'double', (context, i) => {
      const running = axisOn(context, i);
      const axis = running >= 0 ? running : context.rack.axes.findIndex(({ cam }) => cam?.cam === i);
      return axis < 0 ? 0 : get(context, axis);
    }),
  ),
  property(
    'Interpolation',
    'long',
    ({ state }, i) => (state.cams[i].quintic ? QUINTIC : LINEAR),
    (context, i, order) => {
      demand(order === LINEAR || order === QUINTIC, 'Interpolation', 'Linear or Quintic', order);
      editCam(context, i, () => {
        context.state.cams[i].quintic = order === QUINTIC;
      });
    },
  ),
  property(
    'Periodic',
    'long',
    ({ state }, i) => Number(state.cams[i].periodic),
    (context, i, on) =>
      editCam(context, i, () => {
        context.state.cams[i].periodic = checked('Periodic', FLAG, on) === 1;
      }),
  ),
]);
