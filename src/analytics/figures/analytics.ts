/** A run's figures, gathered as its ticks go by, in memory that does not grow with its length. */
import { POSITION_PORTS, Signal } from '../../motion/ports.js';
import { secondsAt } from '../../motion/time.js';
import { describeTwin } from '../../twin/observe.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import { isBlind } from '../../twin/staleness.js';
import type { TwinEvent } from '../../twin/tick.js';
import { type AxisFigures, AxisMeter, WINDOW_TICKS } from './axis-meter.js';
import { type CycleFigures, CycleMeter } from './cycle-meter.js';
import { Doubt } from './doubt.js';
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
  /** How much of that is in no peak, rate or time to spare, because a silence of the feed touched it. */
  withheldSeconds: number;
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
    (signal) => signal >= 0 && signal < Signal.analog && !encoders.some((master) => master.signal === signal),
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
  private readonly doubt = new Doubt();
  private withheldTicks = 0;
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
    const { staleness } = simulation.state;
    if (isBlind(staleness, tick)) for (const meter of ripples) meter.skip(signals[meter.signal]);
    else for (let i = 0; i < ripples.length; i++) ripples[i].record(signals[ripples[i].signal]);
    if (staleness && this.doubt.covers(simulation, staleness)) {
      this.withhold();
      return;
    }
    cycle.record(simulation);
    for (let i = 0; i < axes.length; i++) axes[i].record(tick, cycle.turn);
    if (++this.windowTicks === WINDOW_TICKS) {
      this.windowTicks = 0;
      for (let i = 0; i < axes.length; i++) axes[i].closeWindow(tick);
    }
    if (simulation.events.length > 0) for (const event of simulation.events) this.count(event);
  }

  figures(): Figures {
    const { simulation, fromTick } = this;
    const { rig, tick } = simulation;
    const axes = this.axes.map((meter) => meter.figures(rig, tick - fromTick - this.withheldTicks));
    const quality = this.production.quality(describeTwin(simulation).quality);
    const cycle = this.cycle.figures();
    return {
      from: secondsAt(fromTick),
      to: secondsAt(tick),
      withheldSeconds: secondsAt(this.withheldTicks),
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

  private withhold(): void {
    this.withheldTicks++;
    this.windowTicks = 0;
    this.cycle.skip();
    for (const meter of this.axes) meter.skip();
    for (const event of this.simulation.events) this.count(event);
    this.production.skip(this.simulation.tick);
  }

  private count(event: TwinEvent): void {
    if (event.kind === 'part') this.production.add(event);
    if (event.kind === 'fault') this.faults++;
    const isFailure = event.kind === 'part' ? !event.good : event.kind === 'fault' || event.kind === 'error';
    if (isFailure) this.firstFailure ??= { ...event, cyclePosition: this.cycle.position() };
  }
}
