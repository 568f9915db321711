/** What the scope can show of a twin: lanes, each with one unit and its channels. */
import type { Samples, TwinView } from '../../protocol.js';

export interface Channel {
  label: string;
  read(samples: Samples, index: number): number | null | undefined;
}

export interface Lane {
  name: string;
  unit: string;
  decimals: number;
  /** On and off, each channel on a level of its own. */
  digital?: boolean;
  shownAtFirst?: boolean;
  channels: Channel[];
}

export function lanesOf({ twin, inputs, outputs, fed }: TwinView): Lane[] {
  const { unit } = twin;
  // Enough to show one count.
  const decimals = Math.ceil(Math.log10(Math.max(1000, ...twin.axes.map((axis) => axis.countsPerUnit))));
  const ofAxes = (column: keyof Samples['axes'][number]): Channel[] =>
    twin.axes.map(({ axis, name, countsPerUnit }, place) => ({
      // An axis that only the program knows has no scale.
      label: name === axis && countsPerUnit === 1 ? `${name} (counts)` : name,
      read: (samples, index) => samples.axes[place][column]?.[index],
    }));
  const ofPorts = (column: 'inputs' | 'outputs', ports: string[]): Channel[] =>
    ports.flatMap((label): Channel[] => {
      const bit = Number(/^(?:in|out)(\d+)$/.exec(label)?.[1]) - 1;
      return bit >= 0 ? [{ label, read: (samples, index) => (samples[column][index] >>> bit) & 1 }] : [];
    });
  const speeds = twin.masters.map(
    ({ name }, place): Channel => ({ label: name, read: (samples, index) => samples.masters[place].speed[index] }),
  );
  const torques = twin.axes.flatMap(({ name, maxTorque }, place): Channel[] =>
    maxTorque === undefined ? [] : [{ label: name, read: (samples, index) => samples.axes[place].torque?.[index] }],
  );
  const ports = [...ofPorts('inputs', inputs), ...ofPorts('outputs', outputs)];
  const lanes: Lane[] = [
    { name: 'Master speed', unit: `${unit}/s`, decimals: 3, shownAtFirst: true, channels: speeds },
    { name: 'Position', unit, decimals, shownAtFirst: true, channels: ofAxes('position') },
    { name: 'Velocity', unit: `${unit}/s`, decimals: 3, shownAtFirst: true, channels: ofAxes('velocity') },
    { name: 'Following error', unit, decimals, shownAtFirst: true, channels: ofAxes('error') },
    { name: 'Torque', unit: 'N·m', decimals: 3, shownAtFirst: true, channels: torques },
    { name: 'Ratio', unit: 'counts/count', decimals: 5, channels: ofAxes('ratio') },
    { name: 'Residual', unit, decimals, channels: fed ? ofAxes('residual') : [] },
    { name: 'Inputs, outputs', unit: '', decimals: 0, digital: true, shownAtFirst: true, channels: ports },
  ];
  return lanes.filter(({ channels }) => channels.length > 0);
}
