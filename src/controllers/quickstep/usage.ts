/** The ports that a program needs although it never names them, and what `check` should say of it. */
import { Input, MOST_AXES, Signal } from '../../motion/ports.js';
import type { Compiler } from './compiler.js';

export function noteUsage(compiler: Compiler): void {
  const { deeds, file, notices } = compiler;
  for (let index = 0; index < MOST_AXES; index++) {
    const stores = (number: number, axis = index): boolean => deeds.has(`store ${number} ${axis}`);
    if (stores(16004)) compiler.use('inputs', Input.registration + index);
    const homeOnly = deeds.has(`stored 2 to ${17003 + 10 * index}`) || deeds.has(`stored -2 to ${17003 + 10 * index}`);
    if (stores(16164) || (deeds.has(`search ${index}`) && !homeOnly)) compiler.use('inputs', Input.index + index);
    const profiled = deeds.has(`profile ${index}`);
    const byEncoder = stores(16005, index - 1) && (!profiled || stores(17001, index - 1));
    const counted =
      !profiled && (deeds.has(`read 15000 ${index}`) || deeds.has(`read 15002 ${index}`) || stores(16004));
    if (byEncoder || counted) compiler.use('signals', Signal.encoder + index);
    if (deeds.has(`on start ${index}`) && !stores(15160))
      notices.push({ file, message: `axis ${index + 1} turns on start, but is assigned no start input` });
  }
  for (const { spelling, line, stored } of compiler.named.values()) {
    if (!stored)
      notices.push({ file, line, message: `${spelling} is never stored, so it is 0 unless the twin sets it` });
  }
}
