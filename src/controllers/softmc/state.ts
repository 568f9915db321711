/** All that a softMC remembers beside the kernel's state. Settings are in the program's own units. */
import type { Drive } from '../../motion/drive.js';
import { MOST_AXES } from '../../motion/ports.js';
import type { Cell } from './values.js';

export const SlaveMode = { off: 0, gear: 1, cam: 2 } as const;
export const StartType = { immediate: 1, inPosition: 2, generatorCompleted: 3, sync: 4, superImmediate: 5 } as const;
export const StopType = { immediate: 1, onPath: 2, endMotion: 3, abort: 4 } as const;
export const ProceedType = { continue: 1, nextMotion: 2, clearMotion: 3 } as const;

/** A limit or a factor of 0 has not been set. */
const DEFAULTS = {
  positionFactor: 1,
  velocityFactor: 0,
  accelerationFactor: 0,
  externalFactor: 1,
  externalVelocityFactor: 0,
  direction: 1,
  displacement: 0,
  rolloverEnabled: 0,
  rollover: 360,
  rolloverMin: 0,
  cruise: 1000,
  acceleration: 100_000,
  deceleration: 100_000,
  mostVelocity: 0,
  mostAcceleration: 0,
  mostDeceleration: 0,
  overspeed: 0,
  override: 100,
  mostError: 0,
  settleError: 0,
  mostPosition: Number.MAX_VALUE,
  leastPosition: -Number.MAX_VALUE,
  mostPositionEnabled: 0,
  leastPositionEnabled: 0,
  absolute: 0,
  jogMilliseconds: -1,
  startType: StartType.generatorCompleted as number,
  stopType: StopType.immediate as number,
  proceedType: ProceedType.continue as number,
  gearRatio: 1,
  firstCam: 0,
  firstCamOffset: 0,
  simulated: 0,
  enabled: 1,
  motion: 1,
};

export type Settings = typeof DEFAULTS;

/** A Move, Jog or Delay with the settings that it was given under. Counts and seconds. */
export interface Order {
  kind: 'move' | 'jog' | 'delay';
  /** A move's distance or destination. */
  counts: number;
  absolute: boolean;
  /** Signed for a jog, and before any override. */
  velocity: number;
  acceleration: number;
  deceleration: number;
  /** How long a jog or a delay lasts; -1 is for ever. */
  ticks: number;
  startType: number;
  /** Whether a jog adds to a cam that is dying away, instead of taking its velocity over. */
  adds: boolean;
}

export interface Source {
  kind: 'command' | 'feedback' | 'external' | 'clock';
  /** The index of the axis whose property it is. */
  axis: number;
}

export interface AxisState {
  settings: Settings;
  source: Source | null;
  /** Whether the kernel still has the master that the program has given up. */
  releasing: boolean;
  slave: number;
  active: Order | null;
  /** When the active jog or delay is up, or -1. */
  endTick: number;
  queue: Order[];
  /** What Stop cut short, and then what it dropped, for Proceed. */
  stopped: (Order | null)[];
  stopping: boolean;
  /** The kernel's net shift when the drive was last on, and whether it was on at the last look. */
  shift: number;
  wasEnabled: boolean;
  /** The last tick on which it followed faster than VelocityMax, or -1. */
  fastTick: number;
  /** The twin's own drive, while the axis is simulated. */
  realDrive: Drive['type'];
}

/** A cam's rows as the program has them. The kernel's table is made from these. */
export interface CamRows {
  masters: number[];
  followers: number[];
  slopes: (number | null)[];
}

export interface CamState extends CamRows {
  quintic: boolean;
  periodic: boolean;
  edited: boolean;
  /** Why the rows make no table, or nothing. */
  fault: string;
}

export interface EventState {
  on: boolean;
  /** Whether its condition held at the last look. */
  held: boolean;
  pending: boolean;
  dueTick: number;
}

export interface State {
  cells: Cell[];
  names: { axis: string[]; cam: string[] };
  axes: AxisState[];
  cams: CamState[];
  camsEdited: boolean;
  /** What StoreCamData wrote, by file name in capitals. Nothing reaches the disk. */
  flash: Record<string, CamRows>;
  events: EventState[];
  system: { enabled: number; motion: number; override: number; axisCount: number };
  lastError: { code: number; message: string };
  /** The values of properties that have no effect, by name and index. */
  inert: Record<string, number>;
}

export function createState(cells: Cell[], names: State['names'], eventCount: number): State {
  return {
    cells: [...cells],
    names: { axis: [...names.axis], cam: [...names.cam] },
    axes: Array.from({ length: MOST_AXES }, () => ({
      settings: { ...DEFAULTS },
      source: null,
      releasing: false,
      slave: SlaveMode.off,
      active: null,
      endTick: -1,
      queue: [],
      stopped: [],
      stopping: false,
      shift: 0,
      wasEnabled: true,
      fastTick: -1,
      realDrive: 'ideal',
    })),
    cams: names.cam.map(() => ({
      masters: [],
      followers: [],
      slopes: [],
      quintic: false,
      periodic: true,
      edited: false,
      fault: '',
    })),
    camsEdited: false,
    flash: {},
    events: Array.from({ length: eventCount }, () => ({ on: false, held: false, pending: false, dueTick: 0 })),
    system: { enabled: 1, motion: 1, override: 100, axisCount: MOST_AXES },
    lastError: { code: 0, message: '' },
    inert: {},
  };
}
