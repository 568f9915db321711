/** The fixtures were written by the first release, and are never written again. */
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { FileStore } from '../../src/journal/files/file-store.js';
import { readHistory } from '../../src/journal/history.js';
import { lineshaft } from '../support/cli.js';
import { play } from './support.js';

const FIXTURES = 'tests/fixtures/release-1';

test.each(['6k', '4000', 'zxf', 'softmc', 'softmc-cam-file', 'quickstep'])(
  'the %s journal replays as it was recorded, from its start and from its checkpoint',
  async (name) => {
    const store = new FileStore(`${FIXTURES}/journals/${name}`);
    for (const from of [0, 3000]) {
      const { simulation, divergence, damage, closed } = await play(store, { from });
      expect({ divergence, damage, closed }).toEqual({ divergence: undefined, damage: undefined, closed: true });
      expect([simulation.tick, simulation.definition.program.dialect]).toEqual([4000, name.split('-')[0]]);
    }
    const commands = [];
    for await (const event of readHistory(store)) if (event.kind === 'command') commands.push(event.time);
    expect(commands).toEqual([3]);
  },
);

test('the scenario and its twin run, and meet their expectations', async () => {
  const { status, stdout } = await lineshaft(['run', resolve(FIXTURES, 'files/scenario.yaml'), '--json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ ticks: 4000, errors: [], variables: { VAR1: 5000, VAR7: 1, VAR8: 5 } });
});
