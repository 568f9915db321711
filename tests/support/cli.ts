import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** A folder with these files in it, removed when the test ends. */
export function scratch(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'lineshaft-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the built command. `printed(pattern)` waits for it on standard error, and `done` for the exit. */
export function startLineshaft(args: string[], { cwd = scratch(), env = {} }: any = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise<any>((resolve) =>
    child.on('close', (status, signal) =>
      resolve({
        status,
        signal,
        ...output,
        get json() {
          return JSON.parse(output.stdout);
        },
      }),
    ),
  );
  const printed = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stderr);
        if (match) resolve(match);
      };
      child.stderr.on('data', look);
      look();
      done.then(() => reject(new Error(`ended without printing ${pattern}:\n${output.stderr}`)));
    });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done, printed };
}

/** Runs the built command to its end: `{ status, stdout, stderr, json }`. */
export const lineshaft = (args: string[], options?) => startLineshaft(args, options).done;
