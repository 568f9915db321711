import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export type ServerName = 'mosquitto' | 'nats-server' | 'influxd';

export interface Server {
  /** Without credentials, and for InfluxDB without a database. */
  url: string;
  port: number;
  folder: string;
  /** Ends it in good order, and keeps its data. */
  stop(): Promise<void>;
  /** `kill -9`. Keeps its data. */
  kill(): Promise<void>;
  /** Starts it again on the same port and data, after stopping it if it still runs. */
  restart(): Promise<void>;
  /** Freezes it with its connections open, as a hung server would be. */
  pause(): void;
  resume(): void;
  /** Ends it and deletes its data. */
  close(): Promise<void>;
  log(): string;
}

export const LOOPBACK = '127.0.0.1';

export function findServer(name: ServerName): string | undefined {
  // Debian keeps servers in sbin, which is not on an ordinary user's PATH.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK);
    socket.on('error', () => resolve(false));
    socket.on('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}

const running = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

interface Launch {
  name: ServerName;
  args: string[];
  scheme: string;
  port: number;
  folder: string;
  /** What the log says once it serves. An open port alone could be another process's. */
  readyLine: RegExp;
}

export async function launch({ name, args, scheme, port, folder, readyLine }: Launch): Promise<Server> {
  const program = findServer(name);
  if (program === undefined) throw new Error(`${name} is not installed`);
  let child: ChildProcess;
  let log = '';

  const start = async () => {
    log = '';
    const started = spawn(program, args, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
    child = started;
    running.add(started);
    started.on('exit', () => running.delete(started));
    for (const stream of [started.stdout, started.stderr]) {
      stream.on('data', (text) => {
        log = (log + text).slice(-100_000);
      });
    }
    const deadline = Date.now() + 60_000;
    while (!(readyLine.test(log) && (await accepts(port)))) {
      if (!running.has(started) || Date.now() > deadline) {
        started.kill('SIGKILL');
        throw new Error(`${name} did not start:\n${log}`);
      }
      await sleep(20);
    }
  };
  const end = async (signal: NodeJS.Signals) => {
    if (!running.has(child)) return;
    const exited = once(child, 'exit');
    child.kill(signal);
    child.kill('SIGCONT');
    await exited;
  };

  await start();
  return {
    url: `${scheme}://${LOOPBACK}:${port}`,
    port,
    folder,
    stop: () => end('SIGTERM'),
    kill: () => end('SIGKILL'),
    restart: () => end('SIGTERM').then(start),
    pause: () => void child.kill('SIGSTOP'),
    resume: () => void child.kill('SIGCONT'),
    close: () => end('SIGKILL').then(() => rmSync(folder, { recursive: true, force: true })),
    log: () => log,
  };
}
