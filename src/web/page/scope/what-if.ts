/** The form that forks the twin at the chosen instant. */
import type { TwinView, WhatIfRequest } from '../../protocol.js';
import { api } from '../api.js';
import { button, html, setText } from '../dom.js';
import { reasonOf, seconds, TICKS_PER_SECOND } from './format.js';
import type { Session } from './session.js';
import { describeWhatIf } from './what-if-result.js';

interface Change {
  element: HTMLElement;
  name: HTMLSelectElement;
  value: HTMLInputElement;
  draw(): void;
}

/** A parameter and its new value, which starts as the value at the instant. */
function createChange(view: TwinView, session: Session, first: string, remove: () => void): Change {
  const options = Object.keys(view.parameters).map((each) => html('option', { selected: each === first }, each));
  const name = html('select', { 'aria-label': 'What-if parameter' }, ...options);
  const value = html('input', { type: 'number', step: 'any', 'aria-label': 'What-if value' });
  const was = html('span');
  let isEdited = false;
  function draw(): void {
    const { unit, description } = view.parameters[name.value];
    const before = session.frame?.parameters[name.value];
    name.title = description ?? '';
    setText(was, [unit, before !== undefined && `was ${before}`].filter(Boolean).join(', '));
    if (!isEdited && document.activeElement !== value) value.value = String(before ?? '');
  }
  value.addEventListener('input', () => {
    isEdited = true;
  });
  name.addEventListener('change', () => {
    isEdited = false;
    draw();
  });
  const element = html('div', { class: 'scope-change' }, name, value, was, button('×', remove, 'Remove this change'));
  return { element, name, value, draw };
}

function settingsOf(changes: Change[]): WhatIfRequest['set'] {
  const settings = new Map<string, number>();
  for (const { name, value } of changes) {
    if (!Number.isFinite(value.valueAsNumber)) throw new Error(`${name.value} needs a number`);
    if (settings.has(name.value)) throw new Error(`${name.value} is listed twice`);
    settings.set(name.value, value.valueAsNumber);
  }
  if (settings.size === 0) throw new Error('add a parameter to change');
  return Object.fromEntries(settings);
}

export function createWhatIf(view: TwinView, session: Session): { element: HTMLElement; draw(): void } {
  const changes: Change[] = [];
  const title = html('h3');
  const list = html('div', { class: 'scope-changes' });
  const lengths = [5, 10, 20, 30, 60].map((value) =>
    html('option', { value, selected: value === 20 }, `for ${value} s`),
  );
  const length = html('select', { 'aria-label': 'Length of the what-if' }, ...lengths);
  const submit = html('button', { type: 'submit', class: 'scope-fork' }, 'Fork');
  const refusal = html('p', { class: 'scope-abnormal', role: 'alert' });
  const result = html('div', { 'aria-live': 'polite' });
  const add = button('Add parameter', () => addChange()?.name.focus());
  let isWaiting = false;

  function addChange(): Change | undefined {
    const unused = Object.keys(view.parameters).find((each) => changes.every(({ name }) => name.value !== each));
    if (unused === undefined) return undefined;
    const change = createChange(view, session, unused, () => {
      changes.splice(changes.indexOf(change), 1);
      change.element.remove();
      add.focus();
    });
    changes.push(change);
    list.append(change.element);
    change.draw();
    return change;
  }

  async function fork(): Promise<void> {
    const { visit, instant } = session;
    isWaiting = true;
    session.fork = null;
    setText(refusal, '');
    session.changed();
    try {
      if (instant === null) throw new Error('pick an instant on the timeline first');
      const request = { tick: instant, set: settingsOf(changes), ticks: Number(length.value) * TICKS_PER_SECOND };
      const answer = await api.whatIf(session.twin, request);
      if (visit !== session.visit || element.hidden) return;
      session.showFork(instant, answer.happened, answer.forked);
      result.replaceChildren(describeWhatIf(request, answer));
    } catch (error) {
      setText(refusal, `Not forked: ${reasonOf(error)}`);
    } finally {
      isWaiting = false;
      session.changed();
    }
  }

  const element = html(
    'form',
    { class: 'scope-what-if', 'aria-label': 'What-if', novalidate: true, hidden: true },
    title,
    html('p', {}, 'It runs on a copy. The live twin and its journal are untouched.'),
    list,
    html('div', { class: 'scope-actions' }, add, length, submit),
    refusal,
    result,
  );
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    if (!isWaiting) void fork();
  });
  addChange();

  function draw(): void {
    if (!session.fork) result.replaceChildren();
    if (element.hidden) setText(refusal, '');
    setText(title, session.instant === null ? 'What if' : `What if, from ${seconds(session.instant)} s`);
    setText(submit, isWaiting ? 'Forking…' : 'Fork');
    for (const change of changes) change.draw();
  }

  return { element, draw };
}
