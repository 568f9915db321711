/** A line's state in a word or two. */
import type { Frame } from '../../protocol.js';
import { SILENCE_MILLISECONDS } from '../connection.js';
import { html, setText } from '../dom.js';
import { fixed } from '../format.js';
import { type Line, stateOf, type Tone } from '../line.js';

const LATE_MILLISECONDS = 1000;

export interface State {
  element: HTMLElement;
  write(frame: Frame, isPast: boolean): Tone | 'unknown';
}

export const isSilent = ({ heardAt }: Line): boolean =>
  document.body.classList.contains('disconnected') || performance.now() - heardAt > SILENCE_MILLISECONDS;

export function createState(line: Line): State {
  const word = html('strong', { class: 'state', role: 'status' }, 'Waiting');
  const remark = html('span', { 'data-tone': 'warning' });
  return {
    element: html('span', { class: 'state-place' }, word, remark),
    write(frame, isPast) {
      const silent = !isPast && isSilent(line);
      const { text, tone } = silent ? { text: 'No data', tone: 'unknown' as const } : stateOf(line.view, frame);
      const lateness = isPast || silent ? 0 : (line.latest?.health.latenessMilliseconds ?? 0);
      const late = lateness > LATE_MILLISECONDS ? `${fixed(lateness / 1000)} s behind real time` : '';
      setText(word, text);
      word.dataset.tone = tone;
      setText(remark, frame.tick.stale && !silent ? 'The machine is not being seen' : late);
      return tone;
    },
  };
}
