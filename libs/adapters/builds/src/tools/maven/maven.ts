import type { BuildTool } from '../build-model';
import { ask } from './ask';
import { runTests } from './run-tests';

export const maven: BuildTool = { ask, test: runTests };
