/** Keeps the stream of updates open, through a lost network or a server that starts again with other twins. */
import type { TwinView, Update } from '../protocol.js';
import { api } from './api.js';

export interface Listener {
  /** On each connection, before its updates. */
  twins(views: TwinView[]): void;
  update(update: Update): void;
  lost(reason: string): void;
}

/** A pulled cable gives no error, only silence. */
export const SILENCE_MILLISECONDS = 4000;
const RETRY_MILLISECONDS = 1000;

export class Connection {
  private source?: EventSource;
  private timer?: number;
  private attempt = 0;

  constructor(private readonly listener: Listener) {}

  /** `twin` chooses whose samples come. */
  async open(twin: string | undefined): Promise<void> {
    const attempt = this.close();
    const retry = (reason: string): void => {
      if (attempt !== this.attempt) return;
      this.close();
      this.listener.lost(reason);
      this.timer = window.setTimeout(() => this.open(twin), RETRY_MILLISECONDS);
    };
    const watch = (): void => {
      clearTimeout(this.timer);
      this.timer = window.setTimeout(retry, SILENCE_MILLISECONDS, 'the server is sending nothing');
    };
    watch();
    const views = await api.twins().catch((error: Error) => retry(error.message));
    if (!views || attempt !== this.attempt) return;
    this.listener.twins(views);
    const runs = new Map(views.map((view) => [view.twin.name, view.run]));
    this.source = new EventSource(
      twin && runs.has(twin) ? `api/stream?twin=${encodeURIComponent(twin)}` : 'api/stream',
    );
    this.source.onerror = () => retry('the server cannot be reached');
    this.source.onmessage = ({ data }) => {
      const update: Update = JSON.parse(data);
      if (runs.get(update.twin) !== update.run) return retry('the server has begun another run');
      watch();
      this.listener.update(update);
    };
  }

  close(): number {
    this.source?.close();
    clearTimeout(this.timer);
    return ++this.attempt;
  }
}
