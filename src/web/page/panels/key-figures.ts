/** The few large numbers. Those that cover the whole run are blank in the past, where they would be of another time. */
import type { Frame } from '../../protocol.js';
import { html, setText } from '../dom.js';
import { capital, decimalsFor, fixed, NONE, signed } from '../format.js';
import { encodersOf, type Line, type Tone } from '../line.js';
import { createPartsChart, type Limits } from './parts-chart.js';

interface Reading {
  value: string;
  unit?: string;
  note?: string;
  tone?: Tone;
}

type Read = (frame: Frame, isPast: boolean) => Reading;

const LIVE_ONLY: Reading = { value: NONE, note: 'live only' };

function limitsText({ lowerLimit, upperLimit }: Limits): string {
  const short = (limit: number): string => String(Number(limit.toPrecision(6))).replace('-', '−');
  if (upperLimit === null) return lowerLimit === null ? 'none' : `${short(lowerLimit)} or more`;
  if (lowerLimit === null) return `${short(upperLimit)} or less`;
  return lowerLimit === -upperLimit ? `±${short(upperLimit)}` : `${short(lowerLimit)} to ${short(upperLimit)}`;
}

const limitsOf = (line: Line): Limits | null => line.figures?.quality ?? line.view.twin.quality;

function speed({ view }: Line): Read {
  return (frame) => {
    const [first] = encodersOf(frame);
    if (!first) return { value: NONE, note: 'no encoder' };
    // Four digits and the unit are what the tile has room for.
    const size = Math.abs(first.speed ?? 0);
    const decimals = size < 99.995 ? 2 : size < 999.95 ? 1 : 0;
    return { value: fixed(first.speed, decimals), unit: `${view.twin.unit}/s`, note: first.name };
  };
}

function good(line: Line): Read {
  return ({ tick }, isPast) => {
    const rate = isPast ? null : line.figures?.production.goodPerHour;
    return { value: fixed(tick.parts - tick.rejects), note: typeof rate === 'number' ? `${fixed(rate)} an hour` : '' };
  };
}

const rejects: Read = ({ tick }) => ({
  value: fixed(tick.rejects),
  note: tick.parts > 0 ? `${fixed((100 * tick.rejects) / tick.parts, 1)}% of ${fixed(tick.parts)}` : '',
  tone: tick.rejects > 0 ? 'alarm' : 'normal',
});

const faults: Read = ({ tick }) => ({ value: fixed(tick.faults), tone: tick.faults > 0 ? 'alarm' : 'normal' });

function quality(line: Line, limits: Limits, unit: string): Read {
  return ({ recentParts }, isPast) => {
    const now = limitsOf(line) ?? limits;
    const last = recentParts.at(-1);
    const size = Math.abs(now.upperLimit || now.lowerLimit || 1);
    return {
      value: signed(last?.error, decimalsFor(size / 100)),
      unit,
      note: `tolerance ${isPast ? 'now ' : ''}${limitsText(now)}`,
      tone: last?.good === false ? 'alarm' : 'normal',
    };
  };
}

function margin(line: Line): Read {
  return (_, isPast) => {
    const tightest = line.figures?.margins[0];
    if (isPast) return LIVE_ONLY;
    if (!tightest) return { value: NONE };
    if (tightest.margin < 0) return { value: 'None', note: tightest.name, tone: 'warning' };
    return { value: fixed(100 * tightest.margin), unit: '%', note: tightest.name };
  };
}

function tile(label: string, read: Read): KeyFigures {
  const [value, unit, note] = ['number', 'unit', 'note'].map((kind) => html('span', { class: kind }));
  const element = html('div', { 'data-figure': label }, html('dt', {}, label), html('dd', {}, value, unit, note));
  return {
    element,
    write(frame, isPast) {
      const reading = read(frame, isPast);
      setText(value, reading.value);
      setText(unit, reading.unit ?? '');
      setText(note, reading.note ?? '');
      value.dataset.tone = reading.tone ?? 'normal';
    },
  };
}

export interface KeyFigures {
  element: HTMLElement;
  write(frame: Frame, isPast: boolean): void;
}

export function createKeyFigures(line: Line, { compact }: { compact: boolean }): KeyFigures {
  const judged = line.view.twin.quality;
  const chart = judged && createPartsChart();
  const tiles = [
    tile('Speed', speed(line)),
    judged && tile('Good parts', good(line)),
    judged && tile('Rejects', rejects),
    (!compact || !judged) && tile('Faults', faults),
    !compact && tile('Least margin', margin(line)),
    judged && tile(`${capital(judged.name)} error`, quality(line, judged, judged.unit)),
  ].filter((each) => !!each);
  return {
    element: html(
      'div',
      { class: compact ? 'figures value' : 'figures value panel' },
      html('dl', {}, ...tiles.map(({ element }) => element)),
      chart?.element,
    ),
    write(frame, isPast) {
      for (const each of tiles) each.write(frame, isPast);
      if (judged) chart?.write(frame.recentParts, limitsOf(line) ?? judged);
    },
  };
}
