import { sampleTick } from '../../../src/twin/observe.js';
import { resultOf } from '../../../src/twin/result.js';
import { checkFinite } from './campaign.js';

export function checkResult(simulation) {
  checkFinite(resultOf(simulation));
  checkFinite(sampleTick(simulation), 'tick');
}

export function playOn(simulation, ticks: number) {
  for (let i = 0; i < ticks; i++) simulation.step();
  checkResult(simulation);
}
