/**
 * Lets one process write a folder. Node has no `flock`, so the lock is a file that its holder keeps touching.
 *
 * Locks are numbered. Whoever finds the highest one free creates the next, which only one can do, and removes the
 * earlier ones. A holder that was only asleep then finds its own file gone, and stops before it writes.
 */
import { readdirSync, readFileSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../text/input-error.js';

const TOUCH_MILLISECONDS = 2000;
/** A holder that cannot be looked up, on another machine or in a container, is taken for dead after this silence. */
const SILENCE_MILLISECONDS = 10_000;
/** Process numbers come round again, above all in a container. This tells the present owner of ours from an earlier one. */
const STARTED = Math.round(performance.timeOrigin);

const generations = (folder: string): number[] =>
  readdirSync(folder).flatMap((name) => (/^lock\.\d+$/.test(name) ? Number(name.slice('lock.'.length)) : []));
const pathOf = (folder: string, generation: number): string => join(folder, `lock.${generation}`);

/** A killed process still answers to its number until its parent collects it, which in a container can be never. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function isAlive(pid: number, started: number): boolean {
  if (pid === process.pid) return started === STARTED;
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Who holds this lock, if anyone. */
function holderOf(path: string): string | undefined {
  const [stat, text] = [statSync(path), readFileSync(path, 'utf8')];
  if (text === '\n' || Date.now() - stat.mtimeMs > SILENCE_MILLISECONDS) return undefined;
  const [, pid, started, host] = /^\n(\d+) (\d+) (.*)\n$/.exec(text) ?? [];
  // An empty file has only just been created.
  if (pid === undefined) return 'another process';
  if (host !== hostname()) return `process ${pid} on ${host}`;
  return isAlive(Number(pid), Number(started)) ? `process ${pid}` : undefined;
}

/** Another process is writing the folder. */
export class JournalTaken extends InputError {}

export class FolderLock {
  private readonly path: string;
  private readonly timer: NodeJS.Timeout;

  /** Throws `JournalTaken` if the folder is taken, and the system's error if it cannot be written. */
  constructor(folder: string) {
    const taken = (holder: string): InputError =>
      new JournalTaken(`${holder} is writing this journal, and only one may`, { file: folder });
    const earlier = generations(folder);
    const highest = Math.max(0, ...earlier);
    this.path = pathOf(folder, highest + 1);
    try {
      const holder = highest > 0 ? holderOf(pathOf(folder, highest)) : undefined;
      if (holder) throw taken(holder);
      writeFileSync(this.path, `\n${process.pid} ${STARTED} ${hostname()}\n`, { flag: 'wx' });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOSPC') rmSync(this.path, { force: true });
      throw code === 'EEXIST' || code === 'ENOENT' ? taken('another process') : error;
    }
    if (Math.max(...generations(folder)) > highest + 1) throw taken('another process');
    for (const generation of earlier) rmSync(pathOf(folder, generation), { force: true });
    this.timer = setInterval(() => this.isHeld(), TOUCH_MILLISECONDS).unref();
  }

  /** Also renews it. */
  isHeld(): boolean {
    try {
      const now = new Date();
      utimesSync(this.path, now, now);
      return true;
    } catch {
      return false;
    }
  }

  /** The file stays, so that the numbers never start again. Cutting it to its first byte needs no room on the disk. */
  release(): void {
    clearInterval(this.timer);
    if (this.isHeld()) truncateSync(this.path, 1);
  }
}
