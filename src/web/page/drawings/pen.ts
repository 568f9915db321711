/** Draws a picture afresh each frame, but reuses the last frame's elements and touches only the attributes that changed. */
import { setText, svg } from '../dom.js';

type Attributes = Record<string, string | number>;
export type Point = readonly [x: number, y: number];

const rounded = (value: number): number => Math.round(value * 100) / 100;

export class Pen {
  readonly element = svg('g');
  private readonly shapes: { element: SVGElement; attributes: Attributes }[] = [];
  private used = 0;

  /** Every shape with one tag has the same attributes, so none is left over from an earlier use. */
  private put(tag: 'rect' | 'circle' | 'path' | 'text', attributes: Attributes): SVGElement {
    let shape = this.shapes[this.used];
    if (shape?.element.localName !== tag) {
      const element = svg(tag);
      if (shape) shape.element.replaceWith(element);
      else this.element.append(element);
      shape = this.shapes[this.used] = { element, attributes: {} };
    }
    this.used++;
    for (const [name, given] of Object.entries(attributes)) {
      const value = typeof given === 'number' ? rounded(given) : given;
      if (shape.attributes[name] !== value) shape.element.setAttribute(name, String(value));
      shape.attributes[name] = value;
    }
    return shape.element;
  }

  box(classes: string, left: number, top: number, right: number, bottom: number, rx = 0): void {
    const [width, height] = [Math.max(0, right - left), Math.max(0, bottom - top)];
    this.put('rect', { class: classes, x: left, y: top, width, height, rx });
  }

  circle(classes: string, cx: number, cy: number, r: number): void {
    this.put('circle', { class: classes, cx, cy, r });
  }

  /** One shape of any number of strokes. */
  lines(classes: string, ...strokes: Point[][]): void {
    const d = strokes.map((points) => `M${points.map((point) => point.map(rounded).join(' ')).join('L')}`).join('');
    this.put('path', { class: classes, d });
  }

  upright(classes: string, x: number, top: number, bottom: number): void {
    this.put('path', { class: classes, d: `M${rounded(x)} ${rounded(top)}V${rounded(bottom)}` });
  }

  level(classes: string, left: number, right: number, y: number): void {
    this.put('path', { class: classes, d: `M${rounded(left)} ${rounded(y)}H${rounded(right)}` });
  }

  /** The mark of a reject, for those who cannot rely on its colour. */
  cross(x: number, y: number, reach = 7): void {
    const [left, top, side] = [rounded(x - reach), rounded(y - reach), 2 * reach];
    this.put('path', { class: 'cross', d: `M${left} ${top}l${side} ${side}m0 ${-side}l${-side} ${side}` });
  }

  text(classes: string, x: number, y: number, text: string): void {
    setText(this.put('text', { class: classes, x, y }), text);
  }

  /** Ends the frame, and removes what it did not draw. */
  finish(): void {
    for (const { element } of this.shapes.splice(this.used)) element.remove();
    this.used = 0;
  }
}
