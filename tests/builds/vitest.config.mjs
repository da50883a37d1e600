import { slowSuite } from '../../vitest.config.mjs';

export default slowSuite('tests/builds');
