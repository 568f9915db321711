/** Formulas of parameters, such as `$length + 0.2`: numbers, `$names`, + - * / and brackets. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';

const MOST_CHARACTERS = 200;
const TOKEN = /\$[A-Za-z]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\S/g;

export function isFormula(text: string): boolean {
  return /\$[A-Za-z]/.test(text);
}

export function evaluateFormula(text: string, parameters: Readonly<Record<string, number>>): number {
  if (text.length > MOST_CHARACTERS) throw new InputError(`a formula has at most ${MOST_CHARACTERS} characters`);
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  const take = (token: string): boolean => tokens[next] === token && ++next > 0;
  const stuck = (): InputError =>
    new InputError(`cannot read the formula "${text}" at ${next < tokens.length ? `"${tokens[next]}"` : 'its end'}`);

  const factor = (): number => {
    if (take('-')) return -factor();
    if (take('(')) {
      const value = sum();
      if (!take(')')) throw stuck();
      return value;
    }
    const token = tokens[next] ?? '';
    if (!/^(\$\w|\.?\d)/.test(token)) throw stuck();
    next++;
    if (token[0] !== '$') return Number(token);
    const name = token.slice(1);
    if (Object.hasOwn(parameters, name)) return parameters[name];
    throw new InputError(`there is no parameter ${name}${suggest(name, Object.keys(parameters))}`);
  };
  const product = (): number => {
    for (let value = factor(); ; ) {
      if (take('*')) value *= factor();
      else if (take('/')) value /= factor();
      else return value;
    }
  };
  const sum = (): number => {
    for (let value = product(); ; ) {
      if (take('+')) value += product();
      else if (take('-')) value -= product();
      else return value;
    }
  };

  const value = sum();
  if (next < tokens.length) throw stuck();
  if (!Number.isFinite(value)) throw new InputError(`the formula "${text}" has no finite value`);
  return value + 0;
}
