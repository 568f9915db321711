import { type Command, Option } from 'commander';
import { analyseCam } from '../../analytics/cam/analyse.js';
import { parseCamTable } from '../../controllers/machine/cam-file.js';
import { CAM_SHAPES, type CamShape, createCamTable } from '../../motion/cam/table.js';
import { InputError } from '../../text/input-error.js';
import { readTextFile } from '../../text/read-text.js';
import { loadTarget } from '../../twin/load/load-target.js';
import { Simulation } from '../../twin/simulation.js';
import { camLines } from '../display/cam.js';
import { parseNumber } from '../flags/values.js';
import { print, printJson, printProblem } from '../terminal.js';

interface CamFlags {
  speed?: string;
  maxVelocity?: string;
  maxAcceleration?: string;
  maxJerk?: string;
  shape: CamShape;
  once?: boolean;
  twin?: string;
  axis?: string;
  counts?: boolean;
  json?: boolean;
}

const MOST_BYTES = 4 << 20;

function parsePositive(text: string | undefined, flag: string): number | undefined {
  if (text === undefined) return undefined;
  const value = parseNumber(text, flag);
  if (value >= 1e-9 && value <= 1e18) return value;
  throw new InputError(`${flag} needs a number from 1e-9 to 1e18, not ${text}`);
}

/** The top speed of a twin's axis, and a note that says in which unit, since a table does not name its own. */
function axisLimit({ twin, axis: name, counts }: CamFlags): { velocity: number; note: string } | undefined {
  if (twin === undefined) {
    if (name !== undefined || counts) throw new InputError('--axis and --counts go with --twin');
    return undefined;
  }
  const axes = Object.entries(new Simulation(loadTarget(twin, {}).definition).rig.twin.axes);
  const found = name === undefined && axes.length === 1 ? axes[0] : axes.find(([each]) => each === name);
  if (!found) throw new InputError(`--axis needs one of the twin's axes: ${axes.map(([each]) => each).join(', ')}`);
  const [axis, { drive, countsPerUnit }] = found;
  const most = 'maxSpeed' in drive ? drive.maxSpeed : undefined;
  if (most === undefined) throw new InputError(`the drive of ${axis} has no maxSpeed; give --max-velocity`);
  const unit = counts ? 'counts' : `the axis's units of ${countsPerUnit} counts (add --counts if it is in counts)`;
  return {
    velocity: counts ? most * countsPerUnit : most,
    note: `the velocity limit is the maxSpeed of ${axis}, with the follower column taken in ${unit}`,
  };
}

function cam(file: string, flags: CamFlags): void {
  const { shape } = flags;
  const cycling = !flags.once;
  const speed = parsePositive(flags.speed, '--speed');
  const axis = axisLimit(flags);
  const limits = {
    velocity: parsePositive(flags.maxVelocity, '--max-velocity') ?? axis?.velocity,
    acceleration: parsePositive(flags.maxAcceleration, '--max-acceleration'),
    jerk: parsePositive(flags.maxJerk, '--max-jerk'),
  };
  const form = { shape, periodic: cycling };
  const points = parseCamTable(readTextFile(file, { what: 'cam table', limitBytes: MOST_BYTES }), file, form);
  const analysis = analyseCam(points, { speed, shape, cycling, limits });
  if (axis && flags.maxVelocity === undefined) analysis.notes.push(axis.note);
  if (flags.json) printJson(analysis);
  else print(...camLines(file, createCamTable(points, form), analysis));
  for (const note of analysis.notes) printProblem('note', note);
}

export function addCam(lineshaft: Command): void {
  lineshaft
    .command('cam')
    .description("find a cam table's peak velocity, acceleration and jerk, and its top speed")
    .argument('<file>', 'a CSV file of master and follower positions')
    .option('--speed <number>', "the master's speed, in table units a second (default: the top speed, or 1)")
    .option('--max-velocity <number>', "the follower's limit, in table units a second")
    .option('--max-acceleration <number>', 'the same, a second squared')
    .option('--max-jerk <number>', 'the same, a second cubed')
    .addOption(new Option('--shape <name>', 'the segments between rows').choices(CAM_SHAPES).default('linear'))
    .option('--once', 'the cam runs once, from rest to rest, and does not cycle')
    .option('--twin <target>', "take the velocity limit from the drive of this twin's axis")
    .option('--axis <name>', 'that axis, if the twin has several')
    .option('--counts', "the follower column is in counts, not in that axis's units")
    .option('--json', 'print the result as one JSON object')
    .action(cam);
}
