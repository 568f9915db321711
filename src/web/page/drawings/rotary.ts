/** A rotary knife, seen from the side. The sheets are to scale along the line; the drum and the web's thickness are not. */
import type { RotaryKnifeSettings, RotaryKnifeState } from '../../../plant/rotary/rotary-knife.js';
import { drawCuts, STOCK_BOTTOM, STOCK_TOP } from './cutting.js';
import { type Drawer, NAME_ROW, positionOf } from './drawer.js';
import { around, drawWheel } from './fittings.js';
import type { Point } from './pen.js';
import { clamp, shortened } from './sheet.js';

const DRUM_RADIUS = 30;
const TIP_RADIUS = 46;
const DRUM_Y = STOCK_TOP - DRUM_RADIUS - 6;
const ANVIL_RADIUS = 17;

const rotaryKnife: Drawer<RotaryKnifeSettings, RotaryKnifeState> = {
  place: ({ stock, drum, at, circumference, length }) => ({
    material: stock,
    covers: [at - 0.75 * circumference, at + clamp(2.2 * length, 2 * circumference, 8 * circumference)],
    shows: [stock, drum],
  }),
  draw(lane, settings, state) {
    const { sheet } = lane;
    const { stock, drum, at, circumference, blades, cutsAt = circumference / blades / 2 } = settings;
    const x = lane.x(at);
    const centre: Point = [x, DRUM_Y];
    drawCuts(lane, settings, state);
    drawWheel(lane, [x, STOCK_BOTTOM + ANVIL_RADIUS], ANVIL_RADIUS, -positionOf(lane, stock));
    sheet.front.circle('body drum', ...centre, DRUM_RADIUS);
    for (let blade = 0; blade < blades; blade++) {
      const turns = (positionOf(lane, drum) - cutsAt) / circumference + blade / blades;
      const root = (side: number): Point => around(centre, DRUM_RADIUS - 2, turns + side * 0.025);
      const inWeb = state.pass !== null && (state.pass.blade + blade) % blades === 0;
      const look = !inWeb ? 'blade' : state.pass?.damage ? 'blade is-alarm' : 'blade is-on';
      sheet.front.lines('thin', [centre, root(0)]);
      sheet.front.lines(look, [root(-1), around(centre, TIP_RADIUS, turns), root(1), root(-1)]);
    }
    sheet.front.circle('solid', ...centre, 4);
    const beside = (text: string): number => x + TIP_RADIUS + 6 + sheet.widthOf(text) / 2;
    const name = shortened(drum);
    sheet.label('name', name, beside(name), NAME_ROW + 12);
    const trouble = state.pass?.jammed ? 'jammed' : state.pass?.damage;
    if (trouble) sheet.label('alarm', trouble, beside(trouble), DRUM_Y + 12);
  },
};

export const ROTARY_DRAWERS = { 'rotary-knife': rotaryKnife };
