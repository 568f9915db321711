/** Times how long each record has stood still, on this process's clock alone. */

/** A longer wait between looks means that the server or this process was away, which is not the holder's silence. */
const MOST_COUNTED_MILLISECONDS = 500;

export class Stillness {
  private seen = new Map<string, { version: string; milliseconds: number }>();
  private lookedAt = 0;

  /** One look at every record, each as its key and whatever changes when it is renewed. */
  look(versions: readonly (readonly [key: string, version: string])[], nowMilliseconds: number): void {
    const passed = Math.min(MOST_COUNTED_MILLISECONDS, nowMilliseconds - this.lookedAt);
    this.lookedAt = nowMilliseconds;
    this.seen = new Map(
      versions.map(([key, version]) => {
        const before = this.seen.get(key);
        return [key, { version, milliseconds: before?.version === version ? before.milliseconds + passed : 0 }];
      }),
    );
  }

  milliseconds(key: string): number {
    return this.seen.get(key)?.milliseconds ?? 0;
  }
}
