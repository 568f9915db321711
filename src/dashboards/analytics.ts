/** Panels of the stored figures, each of which covers its run from the start. */
import type { TwinDescription } from '../twin/tick.js';
import type { Panels } from './frame.js';
import { bars, figure, summary, thresholds, withUnits } from './panels.js';
import { is, latest, latestBy, plain, type Scope } from './queries.js';

export const QUALITY = { Mean: 'mean', Deviation: 'deviation', Least: 'min', Most: 'max', Cpk: 'cpk' };

export function margins(source: Scope, ...tags: string[]): Panels[number] {
  return summary(
    'Margins',
    latestBy([...tags, 'name', 'unit'], { Used: 'used', Limit: 'limit', Left: 'margin' }, source('margin')),
  )
    .description('How much of each limit was left.')
    .withTransformation(withUnits({ Left: 'share of 1' }));
}

export function analytics(twin: TwinDescription, source: Scope): Panels {
  const speed = `${twin.unit}/s`;
  const tones = { Frequency: 'hertz', Amplitude: 'speedAmplitude', Wavelength: 'wavelength' };
  return [
    figure('Least time to spare', latest('leastSpare', source('spare')))
      .description('In the tightest cycle of the run. Negative after an overrun.')
      .unit('s')
      .decimals(2)
      .thresholds(thresholds('red', { value: 0, color: 'text' }))
      .span(6),
    figure('Good parts an hour', latest('goodPerHour', source('production'))).span(6),
    figure('Yield', latest('yield', source('production')))
      .unit('percentunit')
      .decimals(2)
      .span(6),
    figure('Cpk', latest('cpk', source('quality')))
      .decimals(2)
      .span(6),
    margins(source),
    summary('Tones', latestBy(['master', 'rank'], tones, source('tone')))
      .description(
        'The strongest ripples in speed. A wavelength that holds at any speed is an eccentric wheel. 0 is no tone.',
      )
      .withTransformation(withUnits({ Frequency: 'Hz', Amplitude: speed, Wavelength: twin.unit })),
    ...twin.masters.map(({ name }) =>
      bars(
        `Ripple: ${plain(name)}`,
        'band',
        latestBy(['band'], { Amplitude: 'speedAmplitude' }, source('ripple', is('master', name))),
      )
        .description('The ripple in speed, by frequency in Hz.')
        .withTransformation(withUnits({ Amplitude: speed })),
    ),
    ...twin.axes.map((axis) =>
      bars(
        `Error by cycle: ${plain(axis.name)}`,
        'degrees',
        latestBy(['degrees'], { Peak: 'peak', RMS: 'rms' }, source('cycle_error', is('axis', axis.axis))),
      )
        .description('Following error, by degrees of the master cycle.')
        .withTransformation(withUnits({ Peak: axisUnit(twin, axis), RMS: axisUnit(twin, axis) })),
    ),
  ];
}

/** An axis that the twin does not list goes by its number and has no scale. */
export function axisUnit(
  twin: TwinDescription,
  { axis, name, countsPerUnit }: TwinDescription['axes'][number],
): string {
  return name === axis && countsPerUnit === 1 ? 'counts' : twin.unit;
}
