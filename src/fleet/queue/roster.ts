/** The workers that answer a sweep's roll call. */
import { describeBuild } from './build.js';
import { decode, MOST_MISSED_BEATS, presenceSchema, ROLL_CALL, senderSubject } from './protocol.js';
import type { WorkQueue } from './work-queue.js';

export class Roster {
  private readonly present = new Map<string, { threads: number; missedBeats: number }>();
  private readonly strangers = new Set<string>();
  private readonly subject: string;

  constructor(
    private readonly queue: WorkQueue,
    sweep: string,
    notify: (message: string) => void,
  ) {
    this.subject = `${senderSubject(sweep)}.roll`;
    queue.connection.subscribe(this.subject, {
      callback: (error, message) => {
        const worker = error ? undefined : decode(presenceSchema, message.data);
        if (!worker || this.strangers.has(worker.id)) return;
        if (worker.build === queue.build) {
          this.present.set(worker.id, { threads: worker.threads, missedBeats: 0 });
          return;
        }
        this.strangers.add(worker.id);
        const [theirs, ours] = [worker.build, queue.build].map(describeBuild);
        notify(`worker ${worker.name} gets no points: it runs Lineshaft ${theirs}, and this is ${ours}`);
      },
    });
  }

  /** Of all the workers that can take this sweep's points. */
  get threads(): number {
    return [...this.present.values()].reduce((sum, { threads }) => sum + threads, 0);
  }

  call(): void {
    for (const [id, worker] of this.present) if (++worker.missedBeats > MOST_MISSED_BEATS) this.present.delete(id);
    this.queue.connection.publish(ROLL_CALL, undefined, { reply: this.subject });
  }
}
