import { installDependencies, orExit } from './project.mjs';

orExit(installDependencies);
