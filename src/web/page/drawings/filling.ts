/** A filling line, seen from the side. */
import type { Bottle, ConveyorSettings, ConveyorState } from '../../../plant/filling/bottle-conveyor.js';
import type { EyeSettings } from '../../../plant/filling/bottle-eye.js';
import type { FillerSettings, FillerState } from '../../../plant/filling/filler.js';
import type { Layout } from '../../protocol.js';
import { type Drawer, type Lane, NAME_ROW, partsOf, positionOf, VERDICT_ROW } from './drawer.js';
import { drawRails, drawSensor, drawWheel, wayOf } from './fittings.js';

const RAIL = 42;
const MANIFOLD = 58;
const NOZZLE_TIP = 80;
const MOUTH = 94;
const SHOULDER = 118;
const BELT = 164;

const levelOf = ({ fill }: Bottle): number => BELT - 2 - fill * (BELT - 2 - SHOULDER);

const conveyorOf = (layout: Layout, name: string): ConveyorSettings & { index: number } =>
  partsOf<ConveyorSettings>(layout, 'bottle-conveyor').filter((part) => part.name === name)[0];

const bottlesOn = ({ frame }: Lane, index: number): Bottle[] => (frame.parts[index] as ConveyorState).bottles;

function drawBottle({ sheet, pixels }: Lane, { diameter, mouth }: ConveyorSettings, bottle: Bottle, x: number): void {
  const [body, neck] = [(diameter * pixels) / 2, (mouth * pixels) / 2];
  const side = (sign: number): [number, number][] => [
    [x + sign * neck, MOUTH],
    [x + sign * neck, MOUTH + 12],
    [x + sign * body, SHOULDER],
    [x + sign * body, BELT - 1],
  ];
  const rejected = bottle.verdict === 'reject';
  const inset = Math.min(2, body / 4);
  sheet.material.lines(rejected ? 'bottle reject' : 'bottle', [...side(-1), ...side(1).reverse()]);
  sheet.material.box(
    rejected ? 'liquid is-alarm' : 'liquid',
    x - body + inset,
    levelOf(bottle),
    x + body - inset,
    BELT - 2,
  );
  // Rounded down, so that a bottle that is short never reads as full.
  const percent = `${Math.floor(1000 * bottle.fill + 1e-6) / 10}%`;
  if (rejected) {
    const reason = bottle.fill > 0 ? 'underfilled' : 'passed by';
    sheet.front.cross(x, NOZZLE_TIP);
    sheet.label('alarm', bottle.fill > 0 && !sheet.compact ? `${reason}: ${percent}` : reason, x, VERDICT_ROW);
  } else if (bottle.verdict === 'unjudged') sheet.label('reading', 'not judged', x, VERDICT_ROW);
  else if (bottle.fill > 0) sheet.label('name', percent, x, VERDICT_ROW);
}

export const bottleConveyor: Drawer<ConveyorSettings, ConveyorState> = {
  place: ({ belt, infeed, exit, diameter }) => ({
    material: belt,
    covers: [infeed - diameter / 2, exit + diameter / 2],
    shows: [belt],
  }),
  draw(lane, settings, { bottles }) {
    const belt = positionOf(lane, settings.belt);
    const [left, right] = [
      lane.x(settings.infeed - settings.diameter / 2),
      lane.x(settings.exit + settings.diameter / 2),
    ];
    lane.sheet.back.box('body', left - 7, BELT, right + 7, BELT + 14, 7);
    for (const x of [left, right]) drawWheel(lane, [x, BELT + 7], 7, -belt);
    for (const bottle of bottles)
      if (lane.shows(belt - bottle.behind)) drawBottle(lane, settings, bottle, lane.x(belt - bottle.behind));
  },
};

export const bottleEye: Drawer<EyeSettings, null> = {
  place: ({ conveyor, at }, layout) => ({ material: conveyorOf(layout, conveyor).belt, covers: [at], shows: [] }),
  draw(lane, { conveyor, at, width, input }) {
    const { belt, diameter, index } = conveyorOf(lane.frame.layout, conveyor);
    const place = positionOf(lane, belt) - at;
    const broken = bottlesOn(lane, index).some(({ behind }) => Math.abs(place - behind) < (width ?? diameter) / 2);
    const x = lane.x(at);
    lane.sheet.back.upright('beam', x, MOUTH + 6, BELT);
    lane.sheet.back.circle('solid', x, MOUTH + 6, 2.5);
    drawSensor(lane, [x, BELT + 7], input, broken);
    lane.sheet.label('name', input, x + 12 + lane.sheet.widthOf(input) / 2, BELT + 11.5);
  },
};

function drawStream(lane: Lane, { conveyor, bore }: FillerSettings, position: number): void {
  const { belt, mouth, diameter, index } = conveyorOf(lane.frame.layout, conveyor);
  const place = positionOf(lane, belt) - position;
  const under = bottlesOn(lane, index).find(({ behind }) => Math.abs(place - behind) <= diameter / 2);
  const inMouth = under && Math.abs(place - under.behind) <= (mouth - bore) / 2;
  // A nozzle shuts over a full bottle.
  if (inMouth && under.fill >= 1) return;
  const x = lane.x(position);
  const half = Math.max(1, (bore * lane.pixels) / 2);
  const bottom = inMouth ? levelOf(under) : under ? SHOULDER : BELT;
  lane.sheet.front.box(inMouth ? 'stream' : 'stream is-warning', x - half, NOZZLE_TIP, x + half, bottom);
  if (!inMouth) lane.sheet.label('warning', 'spilling', x, VERDICT_ROW);
}

export const filler: Drawer<FillerSettings, FillerState> = {
  place({ conveyor, carriage, at, checkAt }, layout) {
    const covers = wayOf(layout, carriage, checkAt - at).map((end) => at + end);
    return { material: conveyorOf(layout, conveyor).belt, covers, shows: [carriage] };
  },
  draw(lane, settings, { open, blocked, flow }) {
    const { sheet } = lane;
    const { pitch } = conveyorOf(lane.frame.layout, settings.conveyor);
    const { carriage, at, nozzles, spacing = pitch, bore, checkAt } = settings;
    const head = at + positionOf(lane, carriage);
    const [left, right] = [lane.x(head - (nozzles - 1) * spacing), lane.x(head)];
    if (carriage !== undefined) drawRails(lane, carriage, at, [RAIL]);
    sheet.back.upright('beam', lane.x(checkAt), MOUTH - 6, BELT);
    sheet.label('name', 'check', lane.x(checkAt), BELT + 11.5);
    sheet.front.box('solid carriage', right - 16, RAIL - 5, right + 16, MANIFOLD - 4, 3);
    sheet.front.box('body', left - 16, MANIFOLD - 6, right + 16, MANIFOLD + 6, 4);
    if (flow < 1) sheet.label('warning', 'low flow', (left + right) / 2, NAME_ROW);
    const half = Math.max(2, (bore * lane.pixels) / 2 + 1);
    for (let nozzle = 0; nozzle < nozzles; nozzle++) {
      const position = head - nozzle * spacing;
      if (!lane.shows(position)) continue;
      const x = lane.x(position);
      const classes = `nozzle ${blocked[nozzle] ? 'is-warning' : open ? 'is-on' : ''}`;
      sheet.front.box(classes, x - half, MANIFOLD + 6, x + half, NOZZLE_TIP);
      if (blocked[nozzle]) sheet.label('warning', 'blocked', x, NAME_ROW);
      else if (open && flow > 0) drawStream(lane, settings, position);
    }
  },
};
