/** One strip of a drawing: its layers, and labels that give way to each other. */
import { svg } from '../dom.js';
import { Pen } from './pen.js';

export const MARGIN = 24;
/** A generous mean width of a character, as a share of the font's size. Measuring text would force a layout. */
const CHARACTER_WIDTH = 0.6;
const WIDE_CHARACTERS = /[A-Z%@mw\u2e80-\uffff]/g;

/** In the order in which they get their room. A `name` is left out of a compact drawing. */
const LABEL_KINDS = ['alarm', 'warning', 'reading', 'scale', 'name'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

interface Label {
  kind: LabelKind;
  text: string;
  x: number;
  y: number;
}

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export const shortened = (name: string, most = 22): string =>
  name.length > most ? `${name.slice(0, most - 1)}…` : name;

export class Sheet {
  readonly back = new Pen();
  readonly material = new Pen();
  readonly front = new Pen();
  private readonly words = new Pen();
  private readonly pens = [this.back, this.material, this.front, this.words];
  readonly element = svg('g', {}, ...this.pens.map(({ element }) => element));
  /** As in drawings.css. A compact drawing is shown at about half size. */
  readonly fontSize: number;
  private labels: Label[] = [];
  width = 0;

  constructor(readonly compact: boolean) {
    this.fontSize = compact ? 22 : 13;
  }

  widthOf(text: string): number {
    return (text.length * CHARACTER_WIDTH + 0.4 * (text.match(WIDE_CHARACTERS)?.length ?? 0)) * this.fontSize;
  }

  /** Centred on x as far as the edges allow. It is left out if a weightier or an earlier label is in its way. */
  label(kind: LabelKind, text: string, x: number, y: number): void {
    if (kind !== 'name' || !this.compact) this.labels.push({ kind, text, x, y });
  }

  finish(): void {
    const placed: { x: number; y: number; half: number }[] = [];
    this.labels.sort((a, b) => LABEL_KINDS.indexOf(a.kind) - LABEL_KINDS.indexOf(b.kind));
    for (const { kind, text, y, x: wanted } of this.labels) {
      const half = this.widthOf(text) / 2 + 3;
      const x = clamp(wanted, half, this.width - half);
      const inTheWay = (other: (typeof placed)[number]): boolean =>
        Math.abs(other.y - y) < 1.25 * this.fontSize && Math.abs(other.x - x) < other.half + half;
      if (placed.some(inTheWay)) continue;
      placed.push({ x, y, half });
      this.words.text(`is-${kind}`, x, y, text);
    }
    this.labels = [];
    for (const pen of this.pens) pen.finish();
  }
}
