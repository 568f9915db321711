/** Results go to standard output. Progress and warnings go to standard error. */
import { locate, type Notice } from '../text/input-error.js';

export const ExitStatus = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

/** Text from a user's file must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '?');
}

export function print(...lines: string[]): void {
  process.stdout.write(`${printable(lines.join('\n'))}\n`);
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printAside(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printProblem(severity: 'error' | 'warning' | 'note', text: string): void {
  for (const line of text.split('\n')) printAside(`${severity}: ${line}`);
}

export function warn(notices: readonly Notice[]): void {
  for (const notice of notices) printProblem('warning', locate(notice));
}

/** Where a shell passes a signal on, one Ctrl-C can arrive twice. */
const ECHO_MILLISECONDS = 500;

/** The first Ctrl-C or SIGTERM aborts the signal, so that the run can flush. A later one exits at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  const interrupt = (): void => {
    if (!controller.signal.aborted) {
      first = performance.now();
      controller.abort();
    } else if (performance.now() - first > ECHO_MILLISECONDS) {
      printProblem('error', 'stopped before everything was delivered');
      process.exit(ExitStatus.interrupted);
    }
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return controller.signal;
}
