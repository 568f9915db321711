import { writeFileSync } from 'node:fs';
import { bundledDashboards } from '../src/dashboards/bundled.js';

for (const [name, text] of Object.entries(bundledDashboards())) {
  writeFileSync(new URL(`../dashboards/${name}`, import.meta.url), text);
  console.log(`wrote dashboards/${name}`);
}
