/**
 * Writes the synthetic master recording of each line's `rough-master` scenario. The same seeds give the same files.
 *
 * Every disturbance is zero at both ends, so a recording's travel is exactly its mean speed times its length.
 */
import { writeFileSync } from 'node:fs';
import { deriveSeed, uniformNoise } from '../src/motion/portable-math.js';

const SECONDS = 60;
const ROW_MILLISECONDS = 25;
const ROW_JITTER_MILLISECONDS = 5;
const NOISE_INCHES = 0.001;
/** The speed swings by each share, so many times in the recording: a slow wander, a hunting drive, a roll out of round. */
const SWINGS = [
  { share: 0.06, cycles: 4 },
  { share: 0.03, cycles: 43 },
  { share: 0.02, cycles: 187 },
];

const LINES = [
  { twin: 'cut-to-length', port: 'enc3', countsPerInch: 8000, speed: 6, firstCount: 51_200, modulus: 65_536 },
  { twin: 'bottle-filling', port: 'enc1', countsPerInch: 8000, speed: 7, firstCount: 1_204_311, modulus: 2 ** 32 },
  { twin: 'web-sync', port: 'enc1', countsPerInch: 1000, speed: 9.9, firstCount: 88_070, modulus: 2 ** 32 },
  {
    twin: 'rotary-knife',
    port: 'enc1',
    countsPerInch: 2540,
    speed: 1500 / 25.4,
    firstCount: 730_518,
    modulus: 2 ** 32,
  },
];

function travelInches(speed: number, seconds: number): number {
  const swings = SWINGS.map(({ share, cycles }) => {
    const radiansPerSecond = (2 * Math.PI * cycles) / SECONDS;
    return (share / radiansPerSecond) * Math.sin(radiansPerSecond * seconds);
  });
  return speed * swings.reduce((sum, each) => sum + each, seconds);
}

for (const { twin, port, countsPerInch, speed, firstCount, modulus } of LINES) {
  const lastRow = (SECONDS * 1000) / ROW_MILLISECONDS;
  const noise = (name: string, row: number): number =>
    row === 0 || row === lastRow ? 0 : 2 * uniformNoise(deriveSeed(1, `${twin} ${name}`), row) - 1;
  const rows = Array.from({ length: lastRow + 1 }, (_, row) => {
    const milliseconds = row * ROW_MILLISECONDS + Math.round(ROW_JITTER_MILLISECONDS * noise('time', row));
    const inches = travelInches(speed, milliseconds / 1000) + NOISE_INCHES * noise('count', row);
    return `${milliseconds},${(firstCount + Math.round(inches * countsPerInch)) % modulus}`;
  });
  const title = '# Synthetic: made by scripts/write-rough-traces.ts and not recorded on a machine';
  const file = new URL(`../scenarios/${twin}/rough-master.csv`, import.meta.url);
  writeFileSync(file, `${[title, `time [ms],${port}`, ...rows].join('\n')}\n`);
}
