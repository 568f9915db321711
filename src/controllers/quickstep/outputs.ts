/** The output changes at the head of a step. */
import { setOutput } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import type { Compiler } from './compiler.js';
import { usePort } from './operands.js';

const NO_CHANGE = 'NO CHANGE IN DIGITAL OUTPUTS';
const ALL_OFF = 'TURN OFF ALL DIGITAL OUTPUTS';

/** `text` is one of the two phrases, or names such as `out_1_on`. */
export function compileOutputs(compiler: Compiler, text: string): void {
  if (text.toUpperCase() === NO_CHANGE) return;
  if (text.toUpperCase() === ALL_OFF) {
    compiler.emit(({ rack }) => {
      rack.outputs = 0;
    });
    return;
  }
  for (const [, name, state] of text.matchAll(/([^\s,:]+)(?:[\s:]+(on|off)\b)?/gi)) {
    const meaning = compiler.meaning(name.toLowerCase());
    if (meaning?.kind !== 'output')
      throw new InputError(`"${text}" is no change of outputs${suggest(text, [NO_CHANGE, ALL_OFF, 'out_1_on'])}`);
    const output = usePort(compiler, 'output', meaning.number);
    const on = state ? state.toLowerCase() === 'on' : meaning.on;
    compiler.emit(({ rack }) => setOutput(rack, output, on));
  }
}
