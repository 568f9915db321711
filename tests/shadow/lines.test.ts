import { expect, test } from 'vitest';
import { POSITION_PORTS } from '../../src/motion/ports.js';
import { JitterBuffer } from '../../src/shadow/jitter-buffer.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { resultOf } from '../../src/twin/result.js';
import { Simulation } from '../../src/twin/simulation.js';

const TICKS = 20_000;

/** What a gateway on the twin's own masters would send, every 20 ms. */
function record(definition) {
  const line = new Simulation(definition);
  const messages = [];
  for (; line.tick <= TICKS + 200; line.step()) {
    if (line.tick % 10 !== 0) continue;
    const ports = line.rig.masters.map(({ signal }) => [POSITION_PORTS[signal], line.rack.signals[signal]]);
    messages.push({ time: line.tick * 2, ...Object.fromEntries(ports) });
  }
  return messages;
}

function shadow(definition, messages) {
  const buffer = new JitterBuffer({ delayMilliseconds: 200 });
  let next = 0;
  const deliver = (until: number) => {
    for (; messages[next]?.time <= until; next++)
      buffer.receive(Buffer.from(JSON.stringify(messages[next])), messages[next].time);
  };
  deliver(200);
  const twin = new Simulation(definition, { feed: buffer.begin() });
  for (let tick = 1; tick <= TICKS; tick++) {
    deliver(buffer.dueAt(tick));
    buffer.read(tick, twin.outside);
    twin.step();
  }
  return resultOf(twin).kpis;
}

test.each(['bottle-filling', 'cut-to-length', 'web-sync'])(
  '%s goes on producing after a silence at any phase',
  (name) => {
    const { definition } = loadTarget(name, {});
    const messages = record(definition);
    const whole = shadow(definition, messages);
    for (const length of [300, 5000])
      for (const from of [8000, 9130, 10_270, 11_410, 12_550, 13_690]) {
        const heard = messages.filter(({ time }) => time <= from || time >= from + length);
        const kpis = shadow(definition, heard);
        const label = `${length} ms from ${from}: ${JSON.stringify(kpis)}`;
        expect([kpis.faults, kpis.rejects], label).toEqual([whole.faults, whole.rejects]);
        expect(kpis.unjudged, label).toBeGreaterThan(0);
        expect(kpis.parts, label).toBeGreaterThan(whole.parts * 0.3);
      }
  },
  30_000,
);
