import type { TestProject } from 'vitest/node';
import { build } from '../../scripts/project.mjs';

/** Tests of the command line start dist/cli/main.js, which must never be older than the source. */
export default function setup(project: TestProject): void {
  build();
  project.onTestsRerun(build);
}
