import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openInFolder } from '../../src/host/in-folder.js';
import { LiveTwin, runTogether } from '../../src/host/live-twin.js';
import { FileStore } from '../../src/journal/files/file-store.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';
import { extent, TWIN } from './live-support.js';

const open = (folder, options?) =>
  openInFolder(folder, { simulation: new Simulation(loadTarget(TWIN, {}).definition) }, options);

test('a recorder can leave while it runs, and the store alone is enough to resume it', async () => {
  const folder = scratch();
  const twin = await open(folder, { through: 20 });
  const seen = [];
  const leave = twin.addRecorder({ record: ({ tick }) => void (seen.push(tick) === 3 && leave()) });
  const answer = twin.desk.submit({ set: { speed: 9 } });
  await twin.run();
  expect([seen, await answer]).toEqual([[1, 2, 3], expect.objectContaining({ ok: true })]);

  const resumed = await LiveTwin.resume(new FileStore(folder), { through: 30 });
  await resumed.run();
  expect([resumed.resumedAt, resumed.simulation.tick, resumed.simulation.state.parameters.speed]).toEqual([20, 30, 9]);
});

test("one twin's failure stops the other, and both count as cut off", async () => {
  const folder = scratch();
  const twins = [await open(join(folder, 'a')), await open(join(folder, 'b'))];
  twins[0].addRecorder({
    record({ tick }) {
      if (tick === 10) throw new Error('refused');
    },
  });
  await expect(runTogether(twins)).rejects.toThrow('refused');
  for (const { store, simulation } of twins)
    expect(await extent(store.label)).toMatchObject({ lastTick: simulation.tick, closed: false });
});
