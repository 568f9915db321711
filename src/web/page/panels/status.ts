/** Each axis's position and status bits in words, and the inputs and outputs. */
import type { TwinView } from '../../protocol.js';
import { html, setText } from '../dom.js';
import { decimalsFor, fixed, words } from '../format.js';
import type { Tone } from '../line.js';
import { type Panel, panel } from './panel.js';

const TONES: Record<string, Tone> = { limited: 'warning', driveOff: 'warning', tripped: 'alarm' };

function axisRow({ twin, statusBits }: TwinView, index: number): Panel {
  const { name, countsPerUnit } = twin.axes[index];
  const [position, status] = [html('td', { class: 'number' }), html('td', { class: 'bits' })];
  return {
    element: html('tr', {}, html('th', { scope: 'row' }, name), position, status),
    write({ tick, layout }) {
      const axis = tick.axes[index];
      if (!axis) return;
      const unit = name in layout.axes ? twin.unit : 'counts';
      setText(position, `${fixed(axis.actual / countsPerUnit, decimalsFor(1 / countsPerUnit))} ${unit}`);
      const set = Object.keys(statusBits).filter((bit) => axis.status & statusBits[bit]);
      setText(status, set.map(words).join(', ') || 'at rest');
      status.dataset.tone = TONES[set.findLast((bit) => bit in TONES) ?? ''] ?? 'normal';
    },
  };
}

function portRow(title: string, ports: string[], key: 'inputs' | 'outputs'): Panel {
  const lamps = ports.map(() => html('span', { class: 'lamp' }));
  return {
    element: html('tr', {}, html('th', { scope: 'row' }, title), html('td', { colspan: 2 }, ...lamps)),
    write({ tick }) {
      for (const [index, port] of ports.entries()) {
        const isOn = ((tick[key] >>> (Number(port.replace(/\D/g, '')) - 1)) & 1) === 1;
        setText(lamps[index], `${port} ${isOn ? 'on' : 'off'}`);
        lamps[index].classList.toggle('on', isOn);
      }
    },
  };
}

export function createStatus(view: TwinView): Panel {
  const rows = view.twin.axes.map((_, index) => axisRow(view, index));
  // A tick has bits for `in1` to `in32` only. A registration or index input shows at its sensor in the drawing.
  const inputs = view.inputs.filter((port) => /^in\d+$/.test(port));
  if (inputs.length > 0) rows.push(portRow('Inputs', inputs, 'inputs'));
  if (view.outputs.length > 0) rows.push(portRow('Outputs', view.outputs, 'outputs'));
  return {
    element: panel('status value', 'Status', html('table', {}, html('tbody', {}, ...rows.map((row) => row.element)))),
    write(frame) {
      for (const row of rows) row.write(frame);
    },
  };
}
