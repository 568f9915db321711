/** A run's figures, gathered as its ticks go by, in memory that does not grow with its length. */
import { POSITION_PORTS, Signal } from '../../motion/ports.js';
import { secondsAt } from '../../motion/time.js';
import { describeTwin } from '../../twin/observe.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import type { TwinEvent } from '../../twin/tick.js';
import { type AxisFigures, AxisMeter, WINDOW_TICKS } from './axis-meter.js';
import { type CycleFigures, CycleMeter } from './cycle-meter.js';
import { type Margin, marginsOf } from './margins.js';
import { type ProductionFigures, ProductionMeter, type QualityFigures } from './production.js';
import { type RippleFigures, RippleMeter } from './ripple-meter.js';

/** A reject, a fault or a controller's error, with the master's travel since its cycle began, in the twin's unit. */
export interface Failure extends TwinEvent {
  cyclePosition: number | null;
}

export interface Figures {
  /** The simulated seconds that they cover. A resumed run, a fork or a part of a replay does not start at 0. */
  from: number;
  to: number;
  production: ProductionFigures;
  quality: QualityFigures | null;
  cycle: CycleFigures | null;
  axes: AxisFigures[];
  ripple: RippleFigures[];
  margins: Margin[];
  faults: number;
  firstFailure: Failure | null;
}

function rippleMeters({ rig, rack }: Simulation): RippleMeter[] {
  const encoders = rig.masters.filter(({ analog }) => !analog);
  const bare = rack.outsideSignals.filter(
    (signal) => signal < Signal.analog && !encoders.some((master) => master.signal === signal),
  );
  return [
    ...encoders.map(({ name, signal, countsPerUnit, sign }) => ({
      signal,
      master: name,
      unit: rig.twin.unit,
      countsPerUnit,
      sign,
    })),
    ...bare.map((signal) => ({ signal, master: POSITION_PORTS[signal], unit: 'counts', countsPerUnit: 1, sign: 1 })),
  ].map(({ signal, ...source }) => new RippleMeter(signal, rack.signals[signal], source));
}

/** A recorder for `runSimulation`. It covers the ticks after the one at which it is made. */
export class Analytics implements Recorder {
  readonly cycle = new CycleMeter();
  private readonly fromTick: number;
  private readonly production = new ProductionMeter();
  private readonly axes: AxisMeter[];
  private readonly ripples: RippleMeter[];
  private windowTicks = 0;
  private faults = 0;
  private firstFailure: Failure | null = null;

  constructor(private readonly simulation: Simulation) {
    this.fromTick = simulation.tick;
    this.axes = simulation.axes.map((index) => new AxisMeter(simulation.rack.axes[index]));
    this.ripples = rippleMeters(simulation);
  }

  record(): void {
    const { simulation, axes, ripples, cycle } = this;
    const { tick, signals } = simulation.rack;
    cycle.record(simulation);
    for (let i = 0; i < axes.length; i++) axes[i].record(tick, cycle.turn);
    for (let i = 0; i < ripples.length; i++) ripples[i].record(signals[ripples[i].signal]);
    if (++this.windowTicks === WINDOW_TICKS) {
      this.windowTicks = 0;
      for (let i = 0; i < axes.length; i++) axes[i].closeWindow(tick);
    }
    if (simulation.events.length > 0) for (const event of simulation.events) this.count(event);
  }

  figures(): Figures {
    const { simulation, fromTick } = this;
    const { rig, tick } = simulation;
    const axes = this.axes.map((meter) => meter.figures(rig, tick - fromTick));
    const quality = this.production.quality(describeTwin(simulation).quality);
    const cycle = this.cycle.figures();
    return {
      from: secondsAt(fromTick),
      to: secondsAt(tick),
      production: this.production.production(tick),
      quality,
      cycle,
      axes,
      ripple: this.ripples.flatMap((meter) => meter.figures() ?? []),
      margins: marginsOf(axes, quality, cycle, rig.twin.unit),
      faults: this.faults,
      firstFailure: this.firstFailure,
    };
  }

  private count(event: TwinEvent): void {
    if (event.kind === 'part') this.production.add(event);
    if (event.kind === 'fault') this.faults++;
    const isFailure = event.kind === 'part' ? !event.good : event.kind === 'fault' || event.kind === 'error';
    if (isFailure) this.firstFailure ??= { ...event, cyclePosition: this.cycle.position() };
  }
}
