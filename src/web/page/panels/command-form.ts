/** What the controls share: sending a command, showing its answer, and a field that follows a live value. */
import type { Command } from '../../protocol.js';
import { api } from '../api.js';
import { html, setText } from '../dom.js';
import { clock } from '../format.js';
import type { Line } from '../line.js';

export interface Sender {
  answer: HTMLElement;
  /** Says whether it took effect. */
  send(command: Command, what: string): Promise<boolean>;
}

export function createSender({ view }: Line): Sender {
  const answer = html('output', { class: 'answer' }, view.commandable ? '' : 'This server takes no commands.');
  const say = (text: string, ok: boolean): boolean => {
    setText(answer, text);
    answer.title = text;
    answer.dataset.tone = ok ? 'normal' : 'alarm';
    return ok;
  };
  return {
    answer,
    async send(command, what) {
      say(`${what}: sending`, true);
      try {
        const { ok, time, reason } = await api.command(view.twin.name, command);
        if (ok) return say(`${what}: done at ${clock(time ?? 0, true)}`, true);
        return say(time === undefined ? `Refused: ${reason}` : `${what}: done, but not journaled: ${reason}`, false);
      } catch (error) {
        return say(`${what} failed: ${(error as Error).message}`, false);
      }
    },
  };
}

export function form(submit: () => void, ...children: (Node | false)[]): HTMLFormElement {
  const element = html('form', {}, ...children);
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    submit();
  });
  return element;
}

/** Shows the twin's value until someone types in it. Escape gives the typing up. */
export class NumberField {
  readonly element = html('input', { type: 'number', step: 'any', required: true });

  constructor() {
    this.element.addEventListener('input', () => this.element.classList.add('edited'));
    this.element.addEventListener('keydown', ({ key }) => key === 'Escape' && this.settle());
  }

  get edited(): boolean {
    return this.element.classList.contains('edited');
  }

  follow(value: number): void {
    if (!this.edited && this.element.valueAsNumber !== value) this.element.value = String(value);
  }

  settle(): void {
    this.element.classList.remove('edited');
  }
}
