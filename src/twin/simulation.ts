/**
 * A twin, one deterministic tick at a time.
 *
 * A tick first brings the machine to its instant: masters, axes, drives, plant and sensors. Then the controller acts on
 * what it sees there: commands from outside, latches, and the program. What the program starts shows from the next tick.
 */
import { languageFor } from '../controllers/languages.js';
import type { Program } from '../controllers/machine/language.js';
import { Machine } from '../controllers/machine/machine.js';
import { beginTick, latchTriggers, type Rack, stepAxes } from '../motion/rack.js';
import { secondsAt, TICK_MILLISECONDS } from '../motion/time.js';
import { parseMilliseconds } from '../text/duration.js';
import { InputError } from '../text/input-error.js';
import { prepareCommand } from './commands.js';
import { type Definition, resolveScenario } from './definition.js';
import { digestTick } from './digest.js';
import type { FeedSample, FeedStart } from './feed.js';
import { fitAxis } from './fit-axis.js';
import { applyFeed, lastSample, steerMaster, stepMaster } from './master-stage.js';
import { powerUp } from './power-up.js';
import { type Comparison, compare, lineUp } from './residual.js';
import { buildRig, type Rig } from './rig.js';
import { type Command, commandSchema } from './schema/command.js';
import { located, validate } from './schema/document.js';
import type { Scenario } from './schema/scenario.js';
import { isBlind, isSettled, noteStaleness, qualifyFaults, stepInDoubt } from './staleness.js';
import type { SimulationState, TimedCommand } from './state.js';
import { countEvent } from './tally.js';
import type { TwinEvent } from './tick.js';

/** The program gets this many statements at time 0, so that its set-up is done before the line has moved. */
const POWER_UP_STATEMENTS = 2000;
const MOST_QUEUED_COMMANDS = 100;
const NONE: readonly never[] = [];

export interface SimulationOptions {
  /** The ports that are driven from outside. Each tick's values go into `outside` before `step`. */
  feed?: FeedStart;
  /** Carries on from this state, which the simulation takes over. */
  state?: SimulationState;
}

export class Simulation {
  readonly state: SimulationState;
  readonly rack: Rack;
  readonly program: Program;
  readonly machine: Machine;
  readonly scenario: Scenario | null;
  /** The axes that the twin names or the program uses, as indexes. */
  readonly axes: number[];
  readonly outside: FeedSample;
  rig: Rig;
  /** What happened in the last tick, and the commands from `queue` that it carried out. */
  events: readonly TwinEvent[] = NONE;
  commands: readonly Command[] = NONE;
  /** Why a command was refused when its turn came. */
  readonly refusals = new WeakMap<Command, string>();

  private readonly timeline: TimedCommand[] = [];
  private queued: Command[] = [];
  /** When the next event or follow-up is due. */
  private dueMilliseconds = 0;

  constructor(
    readonly definition: Definition,
    options: SimulationOptions = {},
  ) {
    const { dialect, file, text, files } = definition.program;
    const language = languageFor(dialect);
    this.program = language.compile({
      file,
      text,
      readFile: (name) => (Object.hasOwn(files, name) ? files[name] : undefined),
    });
    this.rig = buildRig(definition, options.state?.parameters ?? definition.parameters);
    this.scenario = definition.scenario && resolveScenario(definition.scenario, definition.parameters);
    this.axes = [...new Set([...this.program.uses.axes, ...this.rig.axes.map(({ number }) => number - 1)])].sort(
      (a, b) => a - b,
    );
    this.state = options.state ?? powerUp(this, options.feed);
    this.rack = this.state.world.rack;
    this.outside = lastSample(this.state);
    const context = { rack: this.rack, state: this.state.controller, tasks: this.state.tasks };
    this.machine = new Machine(this.program, context, this.rig.program.statementsPerTick ?? language.statementsPerTick);
    this.readTimeline(options.state === undefined);
    if (options.state) return;
    this.writeVariables({});
    this.runCommands();
    latchTriggers(this.rack);
    this.machine.step(POWER_UP_STATEMENTS);
    for (const each of this.state.comparisons ?? []) lineUp(each, this.rig.comparisonRules[each.axis], this.rack);
  }

  private readTimeline(check: boolean): void {
    const document = this.definition.scenario;
    for (const [index, { at, ...command }] of (this.scenario?.events ?? []).entries()) {
      if (check && document) located(document, ['events', index], () => prepareCommand(this, command));
      this.timeline.push({ atMilliseconds: parseMilliseconds(at, '"at"'), command });
    }
    this.timeline.sort((a, b) => a.atMilliseconds - b.atMilliseconds);
  }

  /** Throws an `InputError` if the controller has no such variable. */
  variableSetter(name: string): (value: number) => void {
    const set = this.program.variableSetter(name);
    if (!set) throw new InputError(`a ${this.definition.program.dialect} controller has no variable ${name}`);
    return (value) => set(this.machine.context, value);
  }

  private writeVariables(before: Readonly<Record<string, number>>): void {
    const { program, programOwner } = this.rig;
    // The names belong to the twin's own language, which --dialect may have replaced.
    if (program.dialect.toLowerCase() !== this.definition.program.dialect) return;
    for (const [name, value] of Object.entries(program.variables)) {
      if (before[name] !== value)
        located(programOwner, ['program', 'variables', name], () => this.variableSetter(name)(value));
    }
  }

  /** Carries on with the twin as it is at other parameter values. */
  refit(parameters: Record<string, number>, rig: Rig): void {
    const before = this.rig;
    const { masters, world } = this.state;
    this.state.parameters = parameters;
    this.rig = rig;
    for (const settings of rig.axes) fitAxis(this.rack.axes[settings.number - 1], settings);
    for (const [index, master] of rig.masters.entries()) {
      if (master.velocity === before.masters[index].velocity) continue;
      masters[index].velocity = master.velocity;
      steerMaster(master, masters[index], world.lines[index]);
    }
    this.writeVariables(before.program.variables);
  }

  get tick(): number {
    return this.rack.tick;
  }

  /** Whether the last tick's values from outside were not really received. */
  get stale(): boolean {
    return this.state.staleness?.lastTick === this.rack.tick;
  }

  /** Throws an `InputError` if this twin would refuse the command now. */
  check(data: unknown): Command {
    const command = validate(commandSchema, { data });
    prepareCommand(this, command);
    return command;
  }

  /** Checks a command from outside and holds it for the next tick. */
  queue(data: unknown): Command {
    const command = this.check(data);
    if (this.queued.length >= MOST_QUEUED_COMMANDS)
      throw new InputError(`one tick takes at most ${MOST_QUEUED_COMMANDS} commands`);
    this.queued.push(command);
    this.dueMilliseconds = 0;
    return command;
  }

  /** A command that was sound when it was checked can be spoiled by one before it. That is reported, and the run goes on. */
  private carryOut({ command, atMilliseconds }: TimedCommand): void {
    try {
      prepareCommand(this, command)(atMilliseconds);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusals.set(command, error.reason);
      this.rack.outcomes.push({ kind: 'fault', type: 'command-refused', message: error.reason });
    }
  }

  private runCommands(): void {
    const { state } = this;
    const now = this.rack.tick * TICK_MILLISECONDS;
    if (this.queued.length > 0) [this.commands, this.queued] = [this.queued, []];
    for (let pending = this.commands; ; ) {
      const event = this.timeline[state.scenarioCursor]?.atMilliseconds ?? Number.POSITIVE_INFINITY;
      const followUp = state.followUps[0]?.atMilliseconds ?? Number.POSITIVE_INFINITY;
      this.dueMilliseconds = Math.min(event, followUp);
      if (this.dueMilliseconds <= now) {
        this.carryOut(followUp <= event ? state.followUps.splice(0, 1)[0] : this.timeline[state.scenarioCursor++]);
      } else if (pending.length > 0) {
        for (const command of pending) this.carryOut({ command, atMilliseconds: now });
        pending = NONE;
      } else return;
    }
  }

  /** Before the program reacts, and perhaps aborts. */
  private noteLine(): void {
    for (const outcome of this.rack.outcomes) outcome.line ??= this.machine.line || undefined;
  }

  private collectEvents(): void {
    const { rack, state } = this;
    const line = this.machine.line || undefined;
    if (state.staleness) qualifyFaults(state.staleness, rack);
    this.events = rack.outcomes.map((outcome) => {
      const event = { tick: rack.tick, time: secondsAt(rack.tick), sequence: state.tally.events + 1, line, ...outcome };
      countEvent(state.tally, event);
      return event;
    });
    rack.outcomes = [];
  }

  private compareAxes(comparisons: Comparison[]): void {
    const { rack, rig, outside } = this;
    const trusted = isSettled(this.state.staleness, rack.tick);
    for (const each of comparisons)
      compare(each, rig.comparisonRules[each.axis], rack, outside.positions[each.place], trusted);
  }

  step(): void {
    const { rack, state, machine } = this;
    const { world } = state;
    const { masters, parts } = this.rig;
    beginTick(rack);
    applyFeed(rack, this.outside);
    const stale = this.outside.stale === true;
    if (stale || state.staleness) state.staleness = noteStaleness(state.staleness, stale, rack);
    const { staleness } = state;
    const blind = isBlind(staleness, rack.tick);
    for (let i = 0; i < masters.length; i++) stepMaster(rack, masters[i], state.masters[i], world.lines[i], blind);
    this.program.generate?.(machine.context);
    stepAxes(rack);
    if (staleness) for (let i = 0; i < parts.length; i++) stepInDoubt(staleness, parts[i].part, i, world);
    else for (let i = 0; i < parts.length; i++) parts[i].part.step(world.parts[i], world);
    if (rack.outcomes.length > 0) this.noteLine();

    this.commands = NONE;
    if (rack.tick * TICK_MILLISECONDS >= this.dueMilliseconds) this.runCommands();
    latchTriggers(rack);
    machine.step();
    if (state.comparisons) this.compareAxes(state.comparisons);

    if (rack.outcomes.length > 0) this.collectEvents();
    else this.events = NONE;
    digestTick(state.digest, rack, state.tally);
  }

  variables(): Record<string, number> {
    return this.program.variables(this.machine.context);
  }
}
