import { onTestFinished } from 'vitest';

/** Closes it when the test ends. */
export async function closing<Thing extends { close(): unknown }>(opening: Promise<Thing>): Promise<Thing> {
  const thing = await opening;
  onTestFinished(async () => void (await thing.close()));
  return thing;
}
