/** Runs a compiled program a few statements a tick, so that a loop with no wait in it cannot stall the clock. */
import type { Rack } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import type { Context, Instruction, Program } from './language.js';
import { ControllerError, createTask, ENDED, endTask, isRunning, type Task } from './task.js';

/** Addresses from here on are in the statement that the task was sent, and those below are in the program. */
const SENT_BASE = 1 << 28;
export const MOST_TASKS = 32;
/** A task that is started gets its turn in the same tick. A longer chain of them goes on in the next. */
const MOST_TURNS_PER_TICK = 256;
const VALUES_PER_STATEMENT = 1000;

/** A statement that works through many values counts as several, so that a loop of them cannot stall the clock. */
export function chargeFor(context: Context<unknown>, values: number): void {
  context.forfeited = (context.forfeited ?? 0) + Math.floor(values / VALUES_PER_STATEMENT);
}

export function reportError(rack: Rack, message: string, line: number): void {
  rack.outcomes.push({ kind: 'error', type: 'controller-error', message, line });
}

/** Text that the program prints. */
export function reportMessage(rack: Rack, message: string, line: number): void {
  rack.outcomes.push({ kind: 'message', type: 'text', message, line });
}

export class Machine<State = unknown> {
  private readonly sentCode = new WeakMap<Task, Instruction<State>[]>();

  constructor(
    readonly program: Program<State>,
    readonly context: Context<State>,
    private readonly statementsPerTick: number,
  ) {}

  private fetch(task: Task, address: number): Instruction<State> | undefined {
    if (address < SENT_BASE) return this.program.code[address];
    let code = this.sentCode.get(task);
    if (!code) {
      code = this.program.compileSent(task.sent ?? '', SENT_BASE);
      this.sentCode.set(task, code);
    }
    return code[address - SENT_BASE];
  }

  private runTask(task: Task, statements: number): void {
    const { context } = this;
    context.forfeited = 0;
    for (let budget = statements; !task.paused; budget--) {
      try {
        if (task.waiting) {
          if (this.fetch(task, task.current)?.until?.(context, task) === false) return;
          task.waiting = false;
        }
        if (budget <= context.forfeited || task.next === ENDED) return;
        const instruction = this.fetch(task, task.next);
        if (!instruction) {
          endTask(task);
          return;
        }
        task.current = task.next++;
        task.waiting = instruction.until !== undefined;
        instruction.run(context, task);
      } catch (error) {
        this.fail(error, task);
      }
    }
  }

  private fail(error: unknown, task: Task): void {
    if (!(error instanceof ControllerError)) throw error;
    const line = this.lineOf(task);
    task.waiting = false;
    if (this.program.trap?.(this.context, task, error, line)) return;
    reportError(this.context.rack, error.message, line);
    if (error.aborts) endTask(task);
  }

  private lineOf(task: Task): number {
    return task.current === ENDED || task.current >= SENT_BASE ? 0 : this.program.code[task.current].line;
  }

  step(statements: number = this.statementsPerTick): void {
    const { context } = this;
    const { tasks } = context;
    try {
      this.program.scan?.(context);
    } catch (error) {
      this.fail(error, tasks[0]);
    }
    for (let i = 0; i < tasks.length && i < MOST_TURNS_PER_TICK; i++) {
      const task = tasks[i];
      this.runTask(task, statements);
      if (task.sent !== null && !isRunning(task)) tasks.splice(i--, 1);
    }
  }

  /** Throws an `InputError` if the statement could not be sent. */
  checkSent(text: string): void {
    this.program.compileSent(text, SENT_BASE);
    if (this.context.tasks.length >= MOST_TASKS) throw new InputError(`${MOST_TASKS} statements are still running`);
  }

  /** Runs a statement beside the program, as if typed at the controller's terminal. */
  send(text: string): void {
    this.checkSent(text);
    this.context.tasks.push(createTask(SENT_BASE, text));
  }

  /** The line that the program is on; 0 once it has ended. */
  get line(): number {
    const [task] = this.context.tasks;
    return isRunning(task) ? this.lineOf(task) : 0;
  }
}
