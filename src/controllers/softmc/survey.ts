/** A first pass for what may be used before the line that declares it: axis names, routines, events and stored cams. */
import { MOST_AXES } from '../../motion/ports.js';
import { InputError } from '../../text/input-error.js';
import { declareCam, declareRoutine } from './commands/declarations.js';
import { declareEvent } from './commands/handlers.js';
import type { Compiler } from './compiler.js';
import { Scanner, type Token } from './scanner.js';
import type { Line } from './statements.js';
import { constant } from './values.js';

export function declareAxes({ declared }: Compiler): void {
  for (let number = 1; number <= MOST_AXES; number++) {
    declared.names.set(`A${number}`, { name: `A${number}`, value: constant('axis', number) });
    declared.axisNames.push(`A${number}`);
  }
}

function nameAxis({ declared }: Compiler, number: number, name: string): void {
  if (!/^[A-Za-z_]\w*$/.test(name)) return;
  const taken = declared.names.get(name.toUpperCase())?.value?.constant ?? number;
  if (taken !== number) throw new InputError(`${name} is the name of axis ${taken} already`);
  declared.names.set(name.toUpperCase(), { name, value: constant('axis', number) });
  declared.axisNames[number - 1] = name;
}

export function survey(compiler: Compiler, lines: Line[]): void {
  const { declared } = compiler;
  let within = '';
  for (const { number, tokens = [] } of lines) {
    compiler.statement(number, () => {
      const scanner = new Scanner(tokens);
      scanner.take('PUBLIC');
      const head = scanner.take('SUB', 'FUNCTION', 'ONEVENT', 'WITH');
      if (head === 'WITH') within = scanner.word();
      else if (head === 'ONEVENT') declareEvent(compiler, scanner);
      else if (head) declareRoutine(compiler, scanner, head);
      for (const [at, { word }] of tokens.entries()) {
        if (word === 'STORECAMDATA')
          declared.storedFiles.add(new Scanner(tokens.slice(at + 1)).fileName().toUpperCase());
        const ownerWord = (tokens[at - 1]?.word === '.' && tokens[at - 2]?.word) || within;
        if (word === 'MASTERSOURCE' && tokens[at + 1]?.word === '=') declared.followers.add(ownerWord);
        if (word !== 'AXISNAME' || tokens[at + 1]?.word !== '=' || tokens[0].word === 'IF') continue;
        const owner = declared.names.get(ownerWord)?.value;
        const name = tokens[at + 2]?.text.replace(/["“”]/g, '') ?? '';
        if (owner?.type === 'axis') nameAxis(compiler, owner.constant as number, name);
      }
    });
  }
}

/**
 * A task's file leaves its axes' names and its cams to Config.prg. Where there is none and the text declares none
 * either, what it attaches is taken for an axis and what it fills for a cam, and `check` says so.
 */
export function assumeConfiguration(compiler: Compiler, lines: Line[]): void {
  const all = lines.flatMap(({ tokens = [] }) => tokens);
  const words = new Set(all.map(({ word }) => word));
  const declares = (type: string): boolean => all.some(({ word }, i) => word === type && all[i - 1]?.word === 'AS');
  const [namesAxes, hasCams] = [words.has('AXISNAME') || words.has('AXIS'), declares('CAM') || words.has('GENERIC')];
  const free = compiler.declared.axisNames.flatMap((name, i) => (words.has(name) ? [] : [i + 1]));
  const isNew = (token?: Token): token is Token => token?.kind === 'name' && !compiler.find(token.word);
  for (const { number, tokens = [] } of lines) {
    const [head, last] = [tokens[0]?.word, tokens.at(-1)];
    if (tokens.length < 2 || !isNew(last)) continue;
    compiler.statement(number, () => {
      if (head === 'ATTACH' && !namesAxes && !/^A\d+$/.test(last.word) && free.length > 0) {
        const [axis] = free.splice(0, 1);
        nameAxis(compiler, axis, last.text);
        compiler.notice(`no AxisName gives the name ${last.text}, so it is taken to be axis ${axis}`);
      } else if ((head === 'CREATECAMDATA' || head === 'LOADCAMDATA') && !hasCams) {
        declareCam(compiler, last.text);
        compiler.notice(`${last.text} is not declared, so it is taken to be a cam from Config.prg`);
      }
    });
  }
}
