import { createRequire } from 'node:module';
import type * as Core from '@tensorflow/tfjs-core';

/** Node takes longer to find the exports of these large CommonJS bundles for `import` than to run them. */
export const requireModule = createRequire(import.meta.url);

/** Loads on first use, and then takes this stand-in's place: a model that scores on the kernels never needs it. */
export let tf = new Proxy({} as typeof Core, {
  get(_, name: keyof typeof Core) {
    tf = requireModule('@tensorflow/tfjs-core') as typeof Core;
    return tf[name];
  },
});

export type { Tensor, Tensor2D, Tensor4D, GradSaveFunc } from '@tensorflow/tfjs-core';
