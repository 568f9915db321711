/** A printed web, seen from the side. */
import type { MarkSensorSettings } from '../../../plant/printing/mark-sensor.js';
import type { MarkSensorState } from '../../../plant/printing/photocell.js';
import type { WebSettings, WebState } from '../../../plant/printing/printed-web.js';
import type { RegisterSettings, RegisterState } from '../../../plant/printing/register-judge.js';
import type { Layout } from '../../protocol.js';
import { type Drawer, type Lane, partsOf, positionOf, VERDICT_ROW } from './drawer.js';
import { around, drawSensor, drawWheel } from './fittings.js';
import type { Point } from './pen.js';
import { drawRegisterPanel } from './register-panel.js';
import { clamp, shortened } from './sheet.js';

const WEB_TOP = 112;
const WEB_BOTTOM = 128;
const ROLL_RADIUS = 20;

const webOf = (layout: Layout, name: string): WebSettings | undefined =>
  partsOf<WebSettings>(layout, 'printed-web').find((web) => web.name === name);

const repeatOf = (layout: Layout, die: RegisterSettings): number => die.repeat ?? webOf(layout, die.web)?.repeat ?? 1;

function cylinderOf(lane: Lane, die: RegisterSettings): { centre: Point; radius: number; repeat: number } {
  const repeat = repeatOf(lane.frame.layout, die);
  const radius = clamp((repeat * lane.pixels) / (2 * Math.PI), 18, 38);
  return { centre: [lane.x(die.at), WEB_TOP - radius - 4], radius, repeat };
}

/** The die that turns once for each of this sensor's marks. */
const dieSeenBy = (layout: Layout, { watches, repeat }: MarkSensorSettings): RegisterSettings | undefined =>
  partsOf<RegisterSettings>(layout, 'register-judge').find(
    (die) => die.master === watches && repeatOf(layout, die) === repeat,
  );

function drawMark(lane: Lane, classes: string, position: number, length: number): void {
  const right = lane.x(position);
  if (lane.shows(position))
    lane.sheet.material.box(classes, Math.min(right - 2, lane.x(position - length)), WEB_TOP, right, WEB_BOTTOM);
}

export const printedWeb: Drawer<WebSettings, WebState> = {
  place: ({ name = 'printed-web', roll, from, to }) => ({ material: name, covers: [from, to], shows: [roll] }),
  draw(lane, { name = 'printed-web', roll, repeat, from, to }, { travel, places, firstNumber }) {
    const { sheet, frame } = lane;
    const sensors = partsOf<MarkSensorSettings>(frame.layout, 'mark-sensor').filter(({ watches }) => watches === name);
    const seen = sensors.map(({ index }) => frame.parts[index] as MarkSensorState);
    const length = sensors[0]?.width ?? repeat / 32;
    const onWeb = (place: number): boolean => travel - place >= from && travel - place <= to;
    sheet.material.box('stock', lane.x(from), WEB_TOP, lane.x(to), WEB_BOTTOM);
    const drawFlaw = (word: string, place: number): void => {
      drawMark(lane, 'flaw', travel - place, length);
      sheet.label('warning', word, lane.x(travel - place), VERDICT_ROW);
    };
    for (const [index, place] of places.entries()) {
      if (!onWeb(place)) continue;
      const number = firstNumber + index;
      if (seen.some(({ missingFrom, missingUntil }) => number >= missingFrom && number < missingUntil))
        drawFlaw('missing mark', place);
      else drawMark(lane, 'mark', travel - place, length);
    }
    for (const place of seen.flatMap(({ blemishes }) => blemishes).filter(onWeb)) drawFlaw('false mark', place);
    // A twin does not say where the roll is, so it stands near the upstream end.
    const x = lane.x(from + (to - from) / 10);
    drawWheel(lane, [x, WEB_TOP - ROLL_RADIUS], ROLL_RADIUS, positionOf(lane, roll));
    drawWheel(lane, [x, WEB_BOTTOM + ROLL_RADIUS], ROLL_RADIUS, -travel);
    sheet.label('name', shortened(roll), x, WEB_TOP - 2 * ROLL_RADIUS - 10);
  },
};

export const markSensor: Drawer<MarkSensorSettings, MarkSensorState> = {
  place(settings, layout) {
    const material = settings.repeat === undefined ? settings.watches : dieSeenBy(layout, settings)?.web;
    return material === undefined ? undefined : { material, covers: [], shows: [] };
  },
  draw(lane, settings, { seeing }) {
    const { sheet } = lane;
    const { at, input } = settings;
    const die = dieSeenBy(lane.frame.layout, settings);
    let spot: Point = [lane.x(at), WEB_BOTTOM + 24];
    if (die) {
      // It stands where the die's blade is when it fires.
      const { centre, radius, repeat } = cylinderOf(lane, die);
      spot = around(centre, radius + 15, (at - die.phase) / repeat);
    } else sheet.front.upright('beam', spot[0], WEB_BOTTOM, spot[1]);
    drawSensor(lane, spot, input, seeing);
    const text = shortened(settings.name ? `${settings.name} ${input}` : input, 28);
    const side = die && spot[0] > lane.x(die.at) ? 1 : -1;
    sheet.label('name', text, spot[0] + side * (10 + sheet.widthOf(text) / 2), spot[1] + 4);
  },
};

export const registerJudge: Drawer<RegisterSettings, RegisterState> = {
  place: ({ web, master, at }) => ({ material: web, covers: [at], shows: [master], panel: true }),
  draw(lane, settings, { repeats = [] }) {
    const { sheet } = lane;
    const { centre, radius, repeat } = cylinderOf(lane, settings);
    const turns = (positionOf(lane, settings.master) - settings.phase) / repeat;
    const travel = positionOf(lane, settings.web);
    const { to = lane.to } = webOf(lane.frame.layout, settings.web) ?? {};
    sheet.front.circle('body', ...centre, radius);
    sheet.front.lines('edge', [centre, around(centre, radius + 4, turns)]);
    sheet.front.circle('solid', ...centre, 4);
    sheet.front.box('solid', centre[0] - 14, WEB_BOTTOM + 1, centre[0] + 14, WEB_BOTTOM + 11, 2);
    sheet.label('name', shortened(settings.master), centre[0], centre[1] - radius - 12);
    for (const { place, verdict, reason } of repeats.toReversed()) {
      const position = travel - place;
      if (position > to || !lane.shows(position)) continue;
      const x = lane.x(position);
      if (reason !== 'not struck')
        sheet.front.upright(verdict === 'reject' ? 'strike is-alarm' : 'strike', x, WEB_TOP - 7, WEB_BOTTOM + 7);
      if (verdict !== 'reject') continue;
      sheet.material.box('reject is-clear', x, WEB_TOP, lane.x(Math.min(to, position + repeat)), WEB_BOTTOM);
      sheet.front.cross(x, WEB_BOTTOM + 30);
      sheet.label('alarm', `${reason}`, x, VERDICT_ROW);
    }
    if (lane.first('panel')) drawRegisterPanel(lane, 'register', settings.tolerance, repeats);
  },
};
