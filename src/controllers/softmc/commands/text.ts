/** Printing. Each statement gives one message. */
import { reportMessage } from '../../machine/machine.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { beforeCalls, expression } from '../expressions.js';
import type { Scanner } from '../scanner.js';
import { converted, isNumeric, MOST_STRING_CHARACTERS, type Reader, shown, type Value } from '../values.js';

const MOST_DECIMALS = 20;

/** The items, each with what follows it: a tab for a comma, and nothing for a semicolon. */
function readItems(compiler: Compiler, scanner: Scanner): { value: Value; gap: string }[] {
  const items = [];
  while (!scanner.ended) {
    const value = beforeCalls(compiler, scanner, expression(compiler, scanner));
    items.push({ value, gap: scanner.take(',', ';') === ',' && !scanner.ended ? '\t' : '' });
  }
  return items;
}

function emitPrint(compiler: Compiler, text: Reader<string>): void {
  const line = compiler.sent ? 0 : compiler.line;
  compiler.emit((context, task) =>
    reportMessage(context.rack, text(context, task).slice(0, MOST_STRING_CHARACTERS), line),
  );
}

const print = modelled((compiler, scanner) => {
  const items = readItems(compiler, scanner).map(({ value, gap }) => ({ read: shown(value), gap }));
  emitPrint(compiler, (context, task) => {
    let text = '';
    for (const { read, gap } of items) {
      const part = read(context, task);
      if (text.length < MOST_STRING_CHARACTERS) text += part + gap;
    }
    return text;
  });
});

const printUsing = modelled((compiler, scanner) => {
  const [format, ...values] = readItems(compiler, scanner).map(({ value }) => value);
  if (!format) throw scanner.missing('a format');
  const pattern = converted(format, 'string');
  const texts = values.map(shown);
  emitPrint(compiler, (context, task) => {
    let [next, written] = [0, 0];
    return String(pattern(context, task)).replace(/#+(?:\.(#+))?/g, (field, decimals = '') => {
      const index = next++;
      if (index >= values.length) return field;
      const text = texts[index](context, task);
      if (written >= MOST_STRING_CHARACTERS) return '';
      if (!isNumeric(values[index])) {
        written += text.length;
        return text;
      }
      return Number(text).toFixed(Math.min(decimals.length, MOST_DECIMALS)).padStart(field.length);
    });
  });
});

export const TEXT: Commands = { Print: print, '?': print, PrintUsing: printUsing, PrintU: printUsing };
