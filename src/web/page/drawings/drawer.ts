/** What a plant part's drawer is given, and what it must tell. Parts that handle one material share a lane. */
import type { Frame, Layout, TwinView } from '../../protocol.js';
import type { Scale } from './ruler.js';
import type { Sheet } from './sheet.js';

/** Heights in a lane: names above the machine, verdicts below it, and then the ruler. */
export const LANE_HEIGHT = 240;
export const NAME_ROW = 20;
export const VERDICT_ROW = 197;
export const RULER_Y = 206;

export interface Lane extends Scale {
  sheet: Sheet;
  view: TwinView;
  frame: Frame;
  /** Pixels to the twin's unit. */
  pixels: number;
  /** Where a position on the line is drawn. One that is out of sight is held at the lane's end. */
  x(position: number): number;
  shows(position: number): boolean;
  /** True only the first time in a frame, for what several parts share. */
  first(key: string): boolean;
}

export interface Placement {
  /** The master, axis or web that moves the material, which names the lane. */
  material: string;
  /** Positions on the line that must be in sight. They come from the settings alone, so that the picture stands still. */
  covers: number[];
  /** The masters and axes that it shows, which then need no gauge. */
  shows: (string | undefined)[];
  /** Whether it needs room to the right of the line. */
  panel?: boolean;
}

export interface Drawer<Settings = never, State = never> {
  /** Undefined if the part has no place along a line. */
  place(settings: Settings, layout: Layout): Placement | undefined;
  draw(lane: Lane, settings: Settings, state: State): void;
}

/** The settings of each part of a type, with its name and its place in the plant. */
export function partsOf<Settings>(layout: Layout, type: string): (Settings & { name: string; index: number })[] {
  return layout.plant.flatMap((settings, index) =>
    settings.type === type ? [{ ...(settings as Settings), name: String(settings.name ?? type), index }] : [],
  );
}

export const positionOf = ({ frame }: Lane, track: string | undefined): number =>
  track === undefined ? 0 : frame.positions[track];
