/** Running twins in the terminal: each event as a line, and on a terminal a moving gauge of every axis below them. */
import { secondsAt } from '../../motion/time.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import { printable } from '../terminal.js';
import { decimal, plural } from './format.js';

const REDRAW_MILLISECONDS = 100;
const GAUGE_CHARACTERS = 40;
/** A program that reports an error on every tick must not flood the screen, or slow the clock. */
const MOST_LINES_PER_REDRAW = 20;

function gaugeLines({ rack, rig, state, axes, machine, outside }: Simulation): string[] {
  const { unit, name } = rig.twin;
  const { parts, rejects, faults } = state.tally;
  const speeds = rig.masters.map((master, i) =>
    outside.stale && state.masters[i].fed >= 0
      ? `${master.name} STALE`
      : `${master.name} ${(state.world.lines[i].velocity / master.countsPerUnit).toFixed(2)} ${unit}/s`,
  );
  const totals = [plural(parts, 'part'), plural(rejects, 'reject'), plural(faults, 'fault')].join(', ');
  const gauges = axes.map((index) => {
    const settings = rig.axes.find(({ number }) => number === index + 1);
    const position = rack.axes[index].drive.position / (settings?.countsPerUnit ?? 1);
    const { min = 0, max = 0 } = settings?.travel ?? {};
    const place = Math.max(
      0,
      Math.min(GAUGE_CHARACTERS, Math.round(((position - min) / (max - min)) * GAUGE_CHARACTERS)),
    );
    const gauge = max > min ? `|${'-'.repeat(place)}#${'-'.repeat(GAUGE_CHARACTERS - place)}| ` : '';
    return `  ${(settings?.name ?? `axis${index + 1}`).padEnd(10)} ${gauge}${decimal(position, 2)} ${settings ? unit : 'counts'}`;
  });
  const program = machine.line > 0 ? `line ${machine.line}` : 'program ended';
  return [[name, `${secondsAt(rack.tick).toFixed(1)} s`, ...speeds, totals, program].join('  '), ...gauges];
}

export class LiveDisplay implements Recorder {
  private lines: string[] = [];
  private dropped = 0;
  private gaugeHeight = 0;
  private readonly timer = setInterval(() => this.draw(true), REDRAW_MILLISECONDS).unref();

  /** The footer stays in sight below the gauges. */
  constructor(
    private readonly simulations: () => readonly Simulation[],
    private readonly footer: readonly string[] = [],
  ) {}

  record({ events, rig }: Simulation): void {
    for (let i = 0; i < events.length; i++) {
      const { time, kind, good, message } = events[i];
      const mark = good === false ? 'REJECT ' : kind === 'fault' || kind === 'error' ? `${kind.toUpperCase()} ` : '';
      this.say(`${time.toFixed(3).padStart(9)} s  ${rig.twin.name}  ${mark}${message}`);
    }
  }

  /** Puts a line above the gauges. */
  say(line: string): void {
    if (this.lines.length < MOST_LINES_PER_REDRAW) this.lines.push(line);
    else this.dropped++;
  }

  /** A line that is shown however many events there are. */
  tell(line: string): void {
    this.lines.push(line);
  }

  private draw(withGauges: boolean): void {
    const { stderr } = process;
    const lines = this.dropped > 0 ? [...this.lines, `and ${plural(this.dropped, 'more event')}`] : this.lines;
    const gauges = withGauges && stderr.isTTY ? ['', ...this.simulations().flatMap(gaugeLines), ...this.footer] : [];
    const fitted = gauges.slice(0, (stderr.rows || 24) - 1).map((line) => line.slice(0, (stderr.columns || 80) - 1));
    const erase = this.gaugeHeight > 0 ? `\x1b[${this.gaugeHeight}F\x1b[J` : '';
    const text = [...lines, ...fitted].map((line) => `${printable(line)}\n`).join('');
    if (erase || text) stderr.write(erase + text);
    [this.lines, this.dropped, this.gaugeHeight] = [[], 0, fitted.length];
  }

  stop(): void {
    clearInterval(this.timer);
    this.draw(false);
  }
}
