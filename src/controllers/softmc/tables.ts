/** Keeps the kernel's cam tables in step with the rows that the program writes one at a time. */
import { isCamming } from '../../motion/cam/engage.js';
import { type CamForm, camFault, createCamTable } from '../../motion/cam/table.js';
import { chargeFor } from '../machine/machine.js';
import { BasicError, ERROR } from './errors.js';
import type { CamRows } from './state.js';
import type { Run } from './values.js';

/** It holds for the cams, for the stored cams, and for the files that a program loads, each by themselves. */
export const MOST_ROWS_IN_ALL = 200_000;
export const MOST_STORED_CAMS = 256;

/** The index of the first axis that is running this cam, or -1. */
export function axisOn({ rack }: Run, cam: number): number {
  return rack.axes.findIndex((axis) => isCamming(axis) && axis.cam?.cam === cam);
}

/** Rows that make no table leave the kernel with none, and their fault is kept for when the table is needed. */
function build({ rack, state }: Run, index: number): void {
  const cam = state.cams[index];
  const form: CamForm = { shape: cam.quintic ? 'quintic' : 'linear', periodic: cam.periodic };
  const fault = camFault(cam, form);
  const name = state.names.cam[index];
  cam.edited = false;
  if (cam.masters.length === 0) cam.fault = `${name} has no table: use CreateCamData or LoadCamData`;
  else cam.fault = fault ? `${name}${fault.row > 0 ? ` row ${fault.row}` : ''}: ${fault.reason}` : '';
  rack.cams[index].table = fault ? null : createCamTable(cam, form);
}

export function buildEdited(context: Run): void {
  const { state } = context;
  state.camsEdited = false;
  for (let index = 0; index < state.cams.length; index++) if (state.cams[index].edited) build(context, index);
}

export function demandTable(context: Run, index: number): void {
  chargeFor(context, context.state.cams[index].masters.length);
  build(context, index);
  const { fault } = context.state.cams[index];
  if (fault) throw new BasicError(ERROR.cam, fault);
}

/** A cam that is running takes a change at once, and refuses one that would spoil it. */
export function editCam(context: Run, index: number, change: () => void): void {
  const { state } = context;
  const cam = state.cams[index];
  const before = axisOn(context, index) < 0 ? undefined : { ...cam, ...copyRows(cam) };
  change();
  // However many of a waiting cam's rows change in a tick, its table is built once.
  if (before || !cam.edited) chargeFor(context, cam.masters.length);
  cam.edited = true;
  state.camsEdited = true;
  if (!before) return;
  build(context, index);
  const { fault } = cam;
  if (!fault) return;
  state.cams[index] = before;
  build(context, index);
  throw new BasicError(ERROR.cam, fault);
}

function copyRows({ masters, followers, slopes }: CamRows): CamRows {
  return { masters: [...masters], followers: [...followers], slopes: [...slopes] };
}

export function replaceRows(context: Run, index: number, rows: CamRows): void {
  const { cams, names } = context.state;
  chargeFor(context, rows.masters.length);
  if (axisOn(context, index) >= 0) throw new BasicError(ERROR.cam, `${names.cam[index]} is in use`);
  const total = cams.reduce((sum, cam, i) => sum + (i === index ? rows : cam).masters.length, 0);
  if (total > MOST_ROWS_IN_ALL)
    throw new BasicError(ERROR.cam, `the cams hold at most ${MOST_ROWS_IN_ALL} rows in all`);
  editCam(context, index, () => Object.assign(cams[index], copyRows(rows)));
}

/** Keeps a copy of a cam's rows in the flash disk, under a name in capitals. */
export function storeRows(context: Run, index: number, name: string): void {
  demandTable(context, index);
  const { cams, flash } = context.state;
  const others = Object.keys(flash).filter((each) => each !== name);
  if (others.length >= MOST_STORED_CAMS) throw new BasicError(ERROR.cam, `at most ${MOST_STORED_CAMS} cams are stored`);
  if (others.reduce((sum, each) => sum + flash[each].masters.length, cams[index].masters.length) > MOST_ROWS_IN_ALL)
    throw new BasicError(ERROR.cam, `the stored cams hold at most ${MOST_ROWS_IN_ALL} rows in all`);
  flash[name] = copyRows(cams[index]);
}
