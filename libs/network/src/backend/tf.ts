import { createRequire } from 'node:module';
import type * as Core from '@tensorflow/tfjs-core';

/** Node takes longer to find the exports of these large CommonJS bundles for `import` than to run them. */
export const requireModule = createRequire(import.meta.url);

export const tf = requireModule('@tensorflow/tfjs-core') as typeof Core;

export type { Tensor, Tensor2D, Tensor4D, GradSaveFunc } from '@tensorflow/tfjs-core';
