/** A label web, face on, above the conveyor whose bottles it labels. */
import type { ConveyorSettings, ConveyorState } from '../../../plant/filling/bottle-conveyor.js';
import type { GapSensorSettings } from '../../../plant/labelling/gap-sensor.js';
import type { LabelWebSettings, LabelWebState } from '../../../plant/labelling/label-web.js';
import type { LabellerSettings, LabellerState } from '../../../plant/labelling/labeller.js';
import type { MarkSensorState } from '../../../plant/printing/photocell.js';
import type { Layout } from '../../protocol.js';
import { type Drawer, type Lane, NAME_ROW, partsOf, positionOf, VERDICT_ROW } from './drawer.js';
import { drawSensor, drawWheel } from './fittings.js';
import { drawRegisterPanel } from './register-panel.js';
import { shortened } from './sheet.js';

const WEB_TOP = 48;
const WEB_BOTTOM = 72;
const ROLL_RADIUS = 11;
/** On the side of a bottle, as filling.ts draws it. */
const LABEL_TOP = 128;
const LABEL_BOTTOM = 152;
const NECK = 88;
const BELT = 164;

const named = <Settings>(layout: Layout, type: string, name: string): Settings & { index: number } =>
  partsOf<Settings>(layout, type).filter((part) => part.name === name)[0];

const conveyorOf = (layout: Layout, { conveyor }: LabellerSettings): ConveyorSettings & { index: number } =>
  named<ConveyorSettings>(layout, 'bottle-conveyor', conveyor);

const headOn = (layout: Layout, web: string): (LabellerSettings & { index: number }) | undefined =>
  partsOf<LabellerSettings>(layout, 'labeller').find((head) => head.web === web);

/** A web shares the lane of the bottles that it labels. */
function materialOf(layout: Layout, web: string): string {
  const head = headOn(layout, web);
  return head ? conveyorOf(layout, head).belt : web;
}

function drawOnWeb(lane: Lane, classes: string, from: number, to: number): void {
  if (to > from) lane.sheet.material.box(classes, lane.x(from), WEB_TOP + 3, lane.x(to), WEB_BOTTOM - 3, 2);
}

const labelWeb: Drawer<LabelWebSettings, LabelWebState> = {
  place: ({ name = 'label-web', roll, from, to }, layout) => ({
    material: materialOf(layout, name),
    covers: [from, to],
    shows: [roll],
  }),
  draw(lane, { name = 'label-web', roll, gap, from, to }, { travel, places, firstNumber, missing }) {
    const { sheet } = lane;
    const end = headOn(lane.frame.layout, name)?.at ?? to;
    sheet.material.box('body', lane.x(from), WEB_TOP, lane.x(to), WEB_BOTTOM);
    for (let index = 0; index + 1 < places.length; index++) {
      const [tail, lead] = [Math.max(from, travel - places[index + 1]), Math.min(end, travel - places[index] - gap)];
      if (!missing.includes(firstNumber + index)) drawOnWeb(lane, 'label', tail, lead);
      else if (lead > tail) {
        drawOnWeb(lane, 'flaw', tail, lead);
        sheet.label('warning', 'missing label', lane.x((tail + lead) / 2), NAME_ROW);
      }
    }
    // The roll pulls the bare backing, so it stands at the downstream end.
    const x = lane.x(to) - ROLL_RADIUS;
    drawWheel(lane, [x, WEB_TOP - ROLL_RADIUS], ROLL_RADIUS, positionOf(lane, roll));
    sheet.label('name', shortened(roll), x, NAME_ROW);
  },
};

const gapSensor: Drawer<GapSensorSettings, MarkSensorState> = {
  place: ({ web }, layout) => ({ material: materialOf(layout, web), covers: [], shows: [] }),
  draw(lane, { name, web, at, input }, { seeing, missingFrom, missingUntil, blemishes }) {
    const { sheet, frame } = lane;
    const { index, gap, from, to } = named<LabelWebSettings>(frame.layout, 'label-web', web);
    const { travel, places, firstNumber } = frame.parts[index] as LabelWebState;
    const drawFlaw = (word: string, place: number): void => {
      const position = travel - place;
      if (position < from || position > (headOn(frame.layout, web)?.at ?? to)) return;
      drawOnWeb(lane, 'flaw', position - gap, position);
      sheet.label('warning', word, lane.x(position), NAME_ROW);
    };
    for (const [i, place] of places.entries())
      if (firstNumber + i >= missingFrom && firstNumber + i < missingUntil) drawFlaw('missing mark', place);
    for (const place of blemishes) drawFlaw('false mark', place);
    const x = lane.x(at);
    sheet.front.upright('beam', x, WEB_TOP - 6, WEB_BOTTOM + 4);
    drawSensor(lane, [x, WEB_TOP - 13], input, seeing);
    const text = shortened(name ? `${name} ${input}` : input, 28);
    sheet.label('name', text, x - 10 - sheet.widthOf(text) / 2, WEB_TOP - 9);
  },
};

const labeller: Drawer<LabellerSettings, LabellerState> = {
  place: (settings, layout) => ({
    material: conveyorOf(layout, settings).belt,
    covers: [settings.at, settings.checkAt],
    shows: [],
    panel: true,
  }),
  draw(lane, settings, { labelled, judged }) {
    const { sheet, frame } = lane;
    const { at, offset, tolerance, checkAt } = settings;
    const { belt, diameter, index } = conveyorOf(frame.layout, settings);
    const { pitch, gap } = named<LabelWebSettings>(frame.layout, 'label-web', settings.web);
    const length = pitch - gap;
    for (const { number, behind } of (frame.parts[index] as ConveyorState).bottles) {
      const centre = positionOf(lane, belt) - behind;
      if (!lane.shows(centre)) continue;
      const result = judged.find((each) => each.number === number);
      for (const error of (result ?? labelled.find((each) => each.number === number))?.errors ?? []) {
        const lead = centre + offset + length / 2 + error;
        sheet.front.box('label', lane.x(Math.max(at, lead - length)), LABEL_TOP, lane.x(lead), LABEL_BOTTOM, 2);
      }
      const x = lane.x(centre);
      if (result?.verdict === 'unjudged') sheet.label('reading', 'not judged', x, VERDICT_ROW);
      if (result?.verdict !== 'reject') continue;
      const [left, right] = [lane.x(centre - diameter / 2), lane.x(centre + diameter / 2)];
      sheet.front.box('reject is-clear', left, LABEL_TOP - 10, right, BELT - 1);
      sheet.front.cross(x, NECK - 6);
      sheet.label('alarm', `${result.reason}`, x, VERDICT_ROW);
    }
    const x = lane.x(at);
    sheet.front.upright('edge', x, WEB_TOP - 4, LABEL_TOP - 6);
    sheet.front.circle('solid', x, LABEL_TOP - 6, 4);
    sheet.label('name', 'wiper', x + 8, NAME_ROW + 19);
    sheet.back.upright('beam', lane.x(checkAt), NECK, BELT);
    sheet.label('name', 'check', lane.x(checkAt), BELT + 11.5);
    if (lane.first('panel')) drawRegisterPanel(lane, 'label', tolerance, judged);
  },
};

export const LABELLING_DRAWERS = { 'label-web': labelWeb, 'gap-sensor': gapSensor, labeller };
