/** Takes commands from outside to a running twin, and answers each once its fate is known. */
import { createHash } from 'node:crypto';
import { secondsAt } from '../motion/time.js';
import { InputError } from '../text/input-error.js';
import type { Recorder } from '../twin/run.js';
import type { Command } from '../twin/schema/command.js';
import type { Simulation } from '../twin/simulation.js';
import { type Answer, type CommandId, refusal } from './answer.js';
import { type Message, readMessage } from './message.js';

export const COMMANDS_PER_SECOND = 50;
/** The largest burst, and the most that can be unanswered. */
export const MOST_AT_ONCE = 100;
export const REMEMBERED_IDS = 10_000;
/** Shorter than a sender's patience, so that a command does not act long after it was given up. */
const LONGEST_WAIT_MILLISECONDS = 3000;
const SWEEP_MILLISECONDS = 100;
/** No further command is checked in a tick once this much time has gone on them. */
const CHECKING_MILLISECONDS = 0.5;
/** Carrying a command out costs what checking it did, so this holds commands to a fifth of the time. */
const REST_PER_CHECKING = 10;
const ENDED = 'the run ended before the command took effect';

export interface DeskJournal {
  readonly storedTick: number;
  /** Resolves once all is stored. It may be called more than once. */
  close(): Promise<void>;
}

type Reply = (answer: Answer) => void;

/** As a recorder it goes after the journal's writer. */
export class CommandDesk implements Recorder {
  /** A command passes through these three in turn. */
  private readonly waiting: { data: object; since: number; reply: Reply }[] = [];
  private queued: { command: Command; reply: Reply }[] = [];
  private readonly unstored: { tick: number; reply: Reply }[] = [];
  private readonly seen = new Map<CommandId, { digest: string; answer: Promise<Answer> }>();
  private allowance = { commands: MOST_AT_ONCE, at: performance.now() };
  private restUntil = 0;
  /** For when the clock stands still, as it does while a feed is silent. */
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MILLISECONDS).unref();
  private isClosed = false;

  /** Without a journal, a command is answered as soon as it has taken effect. */
  constructor(
    private readonly simulation: Simulation,
    private readonly journal?: DeskJournal,
  ) {}

  /** `data` is a command, or its JSON as text or bytes. A refusal is an answer too: this never rejects. */
  async submit(data: unknown): Promise<Answer> {
    let message: Message;
    try {
      message = readMessage(data);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refusal(error.reason);
    }
    const { id, command } = message;
    return id === undefined ? (this.turnAway() ?? this.admit(command)) : { id, ...(await this.once(id, command)) };
  }

  /** The answer to a message that must not be submitted. */
  refuse(data: unknown, reason: string): Answer {
    try {
      return { id: readMessage(data).id, ...refusal(reason) };
    } catch {
      return refusal(reason);
    }
  }

  record(): void {
    if (this.queued.length > 0) this.noteEffects();
    if (this.unstored.length > 0) this.answerStored();
    if (this.waiting.length > 0) this.handOver();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.sweeper);
    // A recorder before this one may have failed in the very tick that carried them out.
    this.noteEffects();
    for (const { reply } of this.waiting.splice(0)) reply(refusal(ENDED));
    // The journal reports its own failure.
    if (this.unstored.length > 0) await this.journal?.close().catch(() => {});
    this.answerStored();
    for (const { tick, reply } of this.unstored.splice(0))
      reply({
        ...refusal('the command took effect, but the run ended without storing it'),
        tick,
        time: secondsAt(tick),
      });
  }

  private async once(id: CommandId, command: object): Promise<Answer> {
    const digest = createHash('sha256').update(JSON.stringify(command)).digest('base64');
    const earlier = this.seen.get(id);
    if (earlier?.digest === digest) return { ...(await earlier.answer), repeat: true };
    if (earlier) return refusal('this id was used for another command');
    // One that is turned away is not remembered: it can be tried again, and a flood cannot push out the others.
    const turnedAway = this.turnAway();
    if (turnedAway) return turnedAway;
    const answer = this.admit(command);
    this.seen.set(id, { digest, answer });
    if (this.seen.size > REMEMBERED_IDS) this.seen.delete(this.seen.keys().next().value as CommandId);
    return answer;
  }

  private turnAway(): Answer | undefined {
    if (this.isClosed) return refusal(ENDED);
    const now = performance.now();
    const earned = ((now - this.allowance.at) / 1000) * COMMANDS_PER_SECOND;
    this.allowance = { commands: Math.min(MOST_AT_ONCE, this.allowance.commands + earned), at: now };
    if (this.allowance.commands < 1)
      return refusal(`too many commands: a twin takes ${COMMANDS_PER_SECOND} a second, and ${MOST_AT_ONCE} at once`);
    if (this.waiting.length + this.queued.length + this.unstored.length >= MOST_AT_ONCE)
      return refusal(`too many commands: ${MOST_AT_ONCE} have yet to be carried out or journaled`);
    return undefined;
  }

  private admit(data: object): Promise<Answer> {
    this.allowance.commands--;
    return new Promise((reply) => this.waiting.push({ data, since: performance.now(), reply }));
  }

  /** Commands are checked here, between two ticks, against the very state that a replay will check them against. */
  private handOver(): void {
    const start = performance.now();
    if (start < this.restUntil) return;
    let spent = 0;
    while (spent < CHECKING_MILLISECONDS) {
      const next = this.waiting.shift();
      if (!next) break;
      try {
        this.queued.push({ command: this.simulation.queue(next.data), reply: next.reply });
      } catch (error) {
        // Checking changes nothing, so not even a fault in it need end the run.
        next.reply(refusal(error instanceof InputError ? error.reason : `it could not be checked (${error})`));
      }
      spent = performance.now() - start;
    }
    this.restUntil = start + spent * REST_PER_CHECKING;
  }

  private noteEffects(): void {
    const { commands, refusals, tick } = this.simulation;
    for (const { command, reply } of this.queued) {
      const reason = commands.includes(command) ? refusals.get(command) : ENDED;
      if (reason === undefined) this.unstored.push({ tick, reply });
      else reply(refusal(reason));
    }
    this.queued = [];
  }

  private answerStored(): void {
    const storedTick = this.journal?.storedTick ?? Number.POSITIVE_INFINITY;
    while (this.unstored.length > 0 && this.unstored[0].tick <= storedTick) {
      const [{ tick, reply }] = this.unstored.splice(0, 1);
      reply({ ok: true, tick, time: secondsAt(tick) });
    }
  }

  private sweep(): void {
    this.answerStored();
    const oldest = performance.now() - LONGEST_WAIT_MILLISECONDS;
    while (this.waiting.length > 0 && this.waiting[0].since < oldest)
      this.waiting.shift()?.reply(refusal(`the twin did not get to it in ${LONGEST_WAIT_MILLISECONDS / 1000} s`));
  }
}
