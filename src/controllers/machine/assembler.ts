/** Builds a program's instructions. It gives every language the same labels, blocks, and way of listing faults. */
import { InputError, type Notice, refuse } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import type { Context, Instruction, Usage } from './language.js';
import { jump, type Task } from './task.js';

export const MOST_NESTING = 64;
/** Each fault costs a search for the nearest word, and a text with so many is most likely no program at all. */
export const MOST_FAULTS = 100;
const FAULTS_SHOWN_ON_GIVING_UP = 19;

const byLine = (a: Notice, b: Notice): number => (a.line ?? 0) - (b.line ?? 0);

/** An address that may not be known yet. Instructions read it when they run. */
export interface Target {
  address: number;
}

export type Test<State> = (context: Context<State>, task: Task) => boolean;
export type Value<State> = (context: Context<State>, task: Task) => number;

/** An open block. `word` is the language's own opening word, for messages. */
export interface Block {
  word: string;
  line: number;
  start: Target;
  /** Where a failed test goes: the next branch, or the end. */
  otherwise: Target;
  end: Target;
  /** The slot in the task's `loops` that this block may use. */
  depth: number;
}

export class Assembler<State> {
  readonly code: Instruction<State>[] = [];
  readonly notices: Notice[] = [];
  /** The line being compiled. */
  line = 0;
  private readonly faults: Notice[] = [];
  private readonly blocks: Block[] = [];
  private readonly labels = new Map<string, Target & { usedOn?: number; what?: string }>();
  private readonly used = {
    axes: new Set<number>(),
    signals: new Set<number>(),
    inputs: new Set<number>(),
    outputs: new Set<number>(),
  };

  /** A statement sent from outside is built for addresses from `base`, and can name the labels of its `program`. */
  constructor(
    public file: string | undefined,
    private readonly base = 0,
    program?: Assembler<State>,
  ) {
    for (const [name, { address }] of program?.labels ?? []) this.labels.set(name, { address });
  }

  get here(): number {
    return this.base + this.code.length;
  }

  /** Compiles one statement. An `InputError` from it is kept with its line, and the next statement is still read. */
  statement(line: number, compile: () => void): void {
    this.line = line;
    try {
      compile();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A fault of another file as a whole belongs to the statement that names the file.
      if (error.line === undefined && error.file !== undefined && error.file !== this.file)
        this.faults.push({ file: this.file, line, message: `${error.file}: ${error.reason}` });
      else this.faults.push({ file: error.file ?? this.file, line: error.line ?? line, message: error.reason });
      if (this.faults.length >= MOST_FAULTS) this.giveUp();
    }
  }

  private giveUp(): void {
    const last = { file: this.file, line: this.line, message: `reading stops here, after ${MOST_FAULTS} faults` };
    refuse([...this.faults.sort(byLine).slice(0, FAULTS_SHOWN_ON_GIVING_UP), last]);
  }

  emit(run: Instruction<State>['run'], until?: Instruction<State>['until']): void {
    this.code.push({ line: this.line, run, until });
  }

  emitJump(target: Target): void {
    this.emit((_, task) => jump(task, target.address));
  }

  emitJumpUnless(test: Test<State>, target: Target): void {
    this.emit((context, task) => {
      if (!test(context, task)) jump(task, target.address);
    });
  }

  notice(message: string): void {
    this.notices.push({ file: this.file, line: this.line, message });
  }

  use(kind: keyof Usage, index: number): void {
    this.used[kind].add(index);
  }

  /** A label by name, defined or not yet. `what` is how a message calls it if it never is. */
  label(name: string, what = 'label'): Target {
    let target = this.labels.get(name);
    if (!target) {
      target = { address: -1, usedOn: this.line, what };
      this.labels.set(name, target);
    }
    return target;
  }

  defineLabel(name: string): void {
    const target = this.label(name);
    if (target.address >= 0) throw new InputError(`${name} is defined twice`);
    target.address = this.here;
  }

  openBlock(word: string): Block {
    if (this.blocks.length >= MOST_NESTING) throw new InputError(`blocks are nested more than ${MOST_NESTING} deep`);
    const depth = this.blocks.length;
    const block = {
      word,
      line: this.line,
      start: { address: this.here },
      otherwise: { address: -1 },
      end: { address: -1 },
      depth,
    };
    this.blocks.push(block);
    return block;
  }

  /** The innermost block, which `word` must belong to. */
  innermost(opening: string, word: string): Block {
    const block = this.blocks.at(-1);
    if (block?.word === opening) return block;
    throw new InputError(
      block
        ? `${word} comes while the ${block.word} of line ${block.line} is still open`
        : `${word} has no ${opening} before it`,
    );
  }

  /** The nearest open block that began with one of these words. */
  enclosing(...openings: string[]): Block | undefined {
    return this.blocks.findLast(({ word }) => openings.includes(word));
  }

  /** Ends the innermost block. `last` emits its closing instruction, if it has one. */
  closeBlock(opening: string, word: string, last?: (block: Block) => void): void {
    const block = this.innermost(opening, word);
    this.blocks.pop();
    last?.(block);
    block.end.address = this.here;
    if (block.otherwise.address < 0) block.otherwise.address = this.here;
  }

  /** Opens a block that is entered only while `test` holds: an if, or a while. */
  openConditional(word: string, compileTest: () => Test<State>): void {
    // The block opens first, so that a fault in its condition does not also orphan its closing word.
    const { otherwise } = this.openBlock(word);
    this.emitJumpUnless(compileTest(), otherwise);
  }

  /** An else, or with a test an else-if. */
  branch(opening: string, word: string, test?: Test<State>): void {
    const block = this.innermost(opening, word);
    if (block.otherwise.address >= 0)
      throw new InputError(`the ${opening} of line ${block.line} already has its ${word}`);
    this.emitJump(block.end);
    block.otherwise.address = this.here;
    if (!test) return;
    block.otherwise = { address: -1 };
    this.emitJumpUnless(test, block.otherwise);
  }

  /** Opens a loop of so many passes; 0 is for ever. */
  openCountedLoop(word: string, compilePasses: () => Value<State>): void {
    const { start, depth } = this.openBlock(word);
    const passes = compilePasses();
    this.emit((context, task) => {
      while (task.loops.length < depth) task.loops.push(0);
      task.loops[depth] = Math.max(0, Math.trunc(passes(context, task)));
    });
    start.address = this.here;
  }

  closeCountedLoop(opening: string, word: string): void {
    this.closeBlock(opening, word, ({ start, depth }) =>
      this.emit((_, task) => {
        if (task.loops[depth] === 1) return;
        if (task.loops[depth] > 1) task.loops[depth]--;
        jump(task, start.address);
      }),
    );
  }

  /** Throws every fault found, in order of line. */
  finish(): { code: Instruction<State>[]; uses: Usage; notices: Notice[] } {
    const { file } = this;
    for (const { word, line } of this.blocks) this.faults.push({ file, line, message: `this ${word} is never closed` });
    const defined = [...this.labels].filter(([, { address }]) => address >= 0).map(([name]) => name);
    const missing = [...this.labels].filter(([, { address }]) => address < 0);
    for (const [index, [name, { usedOn, what }]] of missing.entries()) {
      this.faults.push({
        file,
        line: usedOn,
        message: `there is no ${what} ${name}${index < 20 ? suggest(name, defined) : ''}`,
      });
    }
    refuse(this.faults.sort(byLine));
    const sorted = (set: Set<number>): number[] => [...set].sort((a, b) => a - b);
    const { axes, signals, inputs, outputs } = this.used;
    return {
      code: this.code,
      uses: { axes: sorted(axes), signals: sorted(signals), inputs: sorted(inputs), outputs: sorted(outputs) },
      notices: this.notices,
    };
  }
}
