/** Speed, parameters and faults. Each is a command to the live line, even while the past is shown. */
import type { Command, Frame } from '../../protocol.js';
import { button, html } from '../dom.js';
import { capital, words } from '../format.js';
import { encodersOf, type Line } from '../line.js';
import { createSender, form, NumberField } from './command-form.js';
import { type Panel, panel } from './panel.js';
import { isSilent } from './state.js';

const isLocked = (line: Line): boolean => !line.view.commandable || isSilent(line);

/** Where the lines run at a parameter called `speed`, that is what changes, so that its range holds and a what-if starts from it. */
function speedCommand({ parameters, layout }: Frame, speed: number): Command {
  const encoders = Object.values(layout.masters).filter((master) => master.type === 'encoder');
  const isParameter = encoders.every((master) => master.speed === parameters.speed);
  return isParameter && speed !== parameters.speed ? { set: { speed } } : { speed };
}

export function createSpeed(line: Line): Panel {
  const { answer, send } = createSender(line);
  const unit = `${line.view.twin.unit}/s`;
  const field = new NumberField();
  let setting: number | undefined;
  const fields = html(
    'fieldset',
    {},
    html('label', {}, 'Line speed', field.element, unit),
    html('button', {}, 'Set'),
    button('Stop', () => send({ stop: true }, 'Stop')),
    button('Start', () => send({ start: true }, 'Start')),
  );
  const submit = async (): Promise<void> => {
    const speed = field.element.valueAsNumber;
    if (line.latest && (await send(speedCommand(line.latest.frame, speed), `Speed ${speed} ${unit}`))) field.settle();
  };
  const element = html('div', { class: 'speed' }, answer, form(submit, fields));
  return {
    element,
    write(frame) {
      const master = frame.layout.masters[encodersOf(frame)[0]?.name];
      element.hidden = master?.type !== 'encoder' || line.view.fed;
      fields.disabled = isLocked(line);
      if (master?.type !== 'encoder' || master.speed === setting) return;
      setting = master.speed;
      field.follow(setting);
    },
  };
}

function rangeText(min: number | undefined, max: number | undefined): string {
  if (min === undefined) return max === undefined ? '' : `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

export function createParameters(line: Line): Panel {
  const { answer, send } = createSender(line);
  const rows = Object.entries(line.view.parameters).map(([name, { unit, description, min, max }]) => {
    const field = new NumberField();
    const range = rangeText(min, max);
    const hint = html('small', {}, [description, range && `(${range})`].filter(Boolean).join(' '));
    return { name, field, label: html('label', {}, html('b', {}, name), field.element, html('span', {}, unit), hint) };
  });
  const edited = (): typeof rows => rows.filter(({ field }) => field.edited);
  const submit = async (): Promise<void> => {
    const changed = edited();
    if (changed.length === 0) return;
    const set = Object.fromEntries(changed.map(({ name, field }) => [name, field.element.valueAsNumber]));
    const what = changed.map(({ name }) => `${name} = ${set[name]}`).join(', ');
    if (await send({ set }, what)) for (const { field } of changed) field.settle();
  };
  const discard = button('Discard', () => {
    for (const { field } of rows) field.settle();
  });
  const fields = html(
    'fieldset',
    {},
    html('div', { class: 'fields' }, ...rows.map(({ label }) => label)),
    html('div', { class: 'actions' }, html('button', {}, 'Apply'), discard, answer),
  );
  const content = rows.length > 0 ? form(submit, fields) : html('p', { class: 'empty' }, 'This twin has none.');
  return {
    element: panel('parameters', 'Parameters', content),
    write({ parameters }) {
      fields.disabled = isLocked(line);
      for (const { name, field } of rows) field.follow(parameters[name]);
    },
  };
}

export function createFaults(line: Line): Panel {
  const { answer, send } = createSender(line);
  const { faults } = line.view;
  const titles = faults.map(({ name, on }) => `${capital(words(name))} on ${on}`);
  const choice = html('select', {}, ...titles.map((title) => html('option', {}, title)));
  const amount = html('input', { type: 'number', step: 'any', placeholder: 'default' });
  const seconds = html('input', { type: 'number', step: 'any', min: 0.002, placeholder: 'until cleared' });
  const begin = (): void => {
    const { name, on } = faults[choice.selectedIndex];
    const size = amount.value ? { amount: amount.valueAsNumber } : {};
    const length = seconds.value ? { for: `${seconds.valueAsNumber}s` } : {};
    send({ fault: name, on, ...size, ...length }, titles[choice.selectedIndex]);
  };
  const clear = (): void => {
    const { name, on } = faults[choice.selectedIndex];
    send({ clear: name, on }, `Clear ${words(name)} on ${on}`);
  };
  const fields = html(
    'fieldset',
    {},
    html('label', {}, 'Fault', choice),
    html('label', {}, 'Amount, if it has one', amount),
    html('label', {}, 'Lasts, in seconds', seconds),
    html('div', { class: 'actions' }, html('button', {}, 'Inject'), button('Clear', clear), answer),
  );
  const content = faults.length > 0 ? form(begin, fields) : html('p', { class: 'empty' }, 'This twin has none.');
  return {
    element: panel('faults', 'Faults', content),
    write() {
      fields.disabled = isLocked(line);
    },
  };
}
