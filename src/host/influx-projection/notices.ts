/** Tells the user, once each, that InfluxDB has gone away, is catching up, and has caught up. */
import type { Backlog } from '../../publish/backlog.js';

/** A lag that is no more than a span of the journal and a request account for. */
const IN_STEP_TICKS = 1000;

export class ProgressNotices {
  private state: 'in step' | 'away' | 'catching up' = 'in step';
  private deliveredWhenAway = 0;

  constructor(
    private readonly backlog: Backlog,
    private readonly lagTicks: () => number,
    private readonly onNotice?: (message: string) => void,
  ) {
    backlog.onTrouble = ({ message }) => {
      if (this.state !== 'away') this.say(`${message}; ticks wait in the journal until it is back`);
      this.state = 'away';
      this.deliveredWhenAway = backlog.delivered;
    };
  }

  fellBehind(): void {
    if (this.state === 'in step' && this.lagTicks() > IN_STEP_TICKS) this.catchUp('behind');
  }

  update(): void {
    if (this.state === 'away' && this.backlog.delivered > this.deliveredWhenAway) this.catchUp('back');
    if (this.state !== 'catching up' || this.lagTicks() > IN_STEP_TICKS) return;
    this.state = 'in step';
    this.say('caught up');
  }

  say(message: string): void {
    this.onNotice?.(`${this.backlog.destination}: ${message}`);
  }

  private catchUp(why: string): void {
    this.state = 'catching up';
    this.say(`${why}, catching up on ${this.lagTicks()} ticks`);
  }
}
