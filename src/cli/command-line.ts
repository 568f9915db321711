import { Command } from 'commander';
import { RELEASE } from '../twin/load/bundled.js';

type AddCommand = (lineshaft: Command) => void;

/** In the order of the help. Loading modules is most of a short run's time, so only the one asked for is loaded. */
const COMMANDS: Record<string, () => Promise<AddCommand>> = {
  run: async () => (await import('./commands/run.js')).addRun,
  live: async () => (await import('./commands/live.js')).addLive,
  send: async () => (await import('./commands/send.js')).addSend,
  feed: async () => (await import('./commands/feed.js')).addFeed,
  replay: async () => (await import('./commands/replay.js')).addReplay,
  sweep: async () => (await import('./commands/sweep.js')).addSweep,
  fleet: async () => (await import('./commands/fleet.js')).addFleet,
  worker: async () => (await import('./commands/worker.js')).addWorker,
  compare: async () => (await import('./commands/compare.js')).addCompare,
  trace: async () => (await import('./commands/trace.js')).addTrace,
  cam: async () => (await import('./commands/cam.js')).addCam,
  dashboard: async () => (await import('./commands/dashboard.js')).addDashboard,
  init: async () => (await import('./commands/init.js')).addInit,
  check: async () => (await import('./commands/check.js')).addCheck,
  list: async () => (await import('./commands/list.js')).addList,
};

/** The help, and the hint for a misspelt command, need them all. */
function commandsFor(word: string): string[] {
  if (word === '--version' || word === '-V') return [];
  return Object.hasOwn(COMMANDS, word) ? [word] : Object.keys(COMMANDS);
}

/** The parser for a command line that begins with this word. */
export async function commandLineFor(word: string): Promise<Command> {
  const lineshaft = new Command('lineshaft')
    .description("Runs a motion controller's own program against a model of its production line.")
    .version(RELEASE)
    .exitOverride();
  for (const add of await Promise.all(commandsFor(word).map((name) => COMMANDS[name]()))) add(lineshaft);

  return lineshaft;
}
