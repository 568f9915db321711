/** The `cam` option of `follow`, checked and put into the kernel's terms. */
import { type Cam, createCam, ENDLESS } from '../motion/cam/cam.js';
import { type CamStart, camStartFault } from '../motion/cam/engage.js';
import { CAM_SHAPES, type CamPoints, type CamShape, createCamTable } from '../motion/cam/table.js';
import { checkRatio, type FollowMove, type FollowOptions, MOVE_KEYS } from './follow-options.js';
import { finite, knownKeys, oneOf, positive, whole } from './options.js';

export interface FollowCam extends CamPoints {
  /** Default linear. */
  shape?: CamShape;
  /** Default `Infinity`. */
  cycles?: number;
  /** Where in the master column to start. Default: at its lowest value. */
  offset?: number;
  /** Table units per master count. Default 1. */
  ratio?: FollowMove['ratio'];
  /** For the stop after running off an end. Default `Infinity`: on the spot. */
  deceleration?: number;
}

const NAME = 'follow: cam';

export function checkCam(options: FollowOptions): { cams: Cam[]; start: CamStart } | undefined {
  const { cam } = options;
  if (cam === undefined) return undefined;
  knownKeys(NAME, cam, ['masters', 'followers', 'slopes', 'shape', 'cycles', 'offset', 'ratio', 'deceleration']);
  const rival = MOVE_KEYS.find((key) => options[key] !== undefined);
  if (rival) throw new RangeError(`${NAME} is the first move, so ${rival} cannot be given beside it`);
  const { masters, followers, slopes = [], cycles = Infinity, offset, deceleration = Infinity } = cam;
  if (![masters, followers, slopes].every(Array.isArray))
    throw new RangeError(`${NAME} needs masters and followers, and any slopes, as arrays`);
  const shape = oneOf(`${NAME}.shape`, cam.shape ?? 'linear', CAM_SHAPES);
  const count = cycles === Infinity ? ENDLESS : whole(`${NAME}.cycles`, cycles, 1);
  const cams = [createCam(createCamTable(cam, { shape, periodic: count !== 1 }), count)];
  const start = {
    cam: 0,
    offset: offset === undefined ? undefined : finite(`${NAME}.offset`, offset),
    ratio: checkRatio(`${NAME}.ratio`, cam.ratio ?? 1),
    deceleration: deceleration === Infinity ? 0 : positive(`${NAME}.deceleration`, deceleration),
  };
  const fault = camStartFault(cams, start);
  if (fault) throw new RangeError(`${NAME}: ${fault}`);
  return { cams, start };
}
