import { test } from 'vitest';
import { parseRetention } from '../../../src/cli/flags/journal.js';
import { traceOptions } from '../../../src/cli/flags/trace.js';
import { parseNumberPairs, parseTicks } from '../../../src/cli/flags/values.js';
import { readPlan } from '../../../src/cli/sweep/plan-flags.js';
import { parseMilliseconds } from '../../../src/text/duration.js';
import { campaign, checkFinite } from './campaign.js';
import { mutateText } from './mutate.js';

test.each([
  ['a duration', ['12.5s', '3 min'], (text) => parseMilliseconds(text, '--delay')],
  ['--for', ['12.5s', '8h'], (text) => parseTicks(text, '--for')],
  ['--keep', ['30d', '500MB'], (text) => parseRetention([text])],
  ['--set', ['speed=8.5'], (text) => Object.values(parseNumberPairs([text], '--set'))],
  ['--map', ['enc1=belt 2'], (text) => traceOptions({ map: [text] })],
  ['--period', ['1.5ms'], (text) => traceOptions({ period: text })],
  ['--vary', ['speed=4..12:0.5', 'speed=4,5,6', 'speed=-1..1'], (text) => readPlan({ vary: [text], levers: true })],
  ['--find-max', ['speed=4..20'], (text) => readPlan({ findMax: [text], levers: true })],
])('%s', (_, samples, parse) =>
  campaign(1000, {
    make: (dice) => mutateText(dice, dice.pick(samples)),
    read: (text) => checkFinite(parse(text)),
    located: false,
  }),
);
