import { join } from 'node:path';

export const NATIVE_PACKAGE = '@tensorflow/tfjs-node-gpu';
export const NATIVE_PACKAGE_VERSION = '4.22.0';

export const packageFolderIn = (nativeDir: string): string => join(nativeDir, 'node_modules', NATIVE_PACKAGE);
export const bindingPathIn = (nativeDir: string): string =>
  join(packageFolderIn(nativeDir), 'lib/napi-v8/tfjs_binding.node');
/** Written last by `faultline setup`, once the binding has been seen to work. */
export const receiptPathIn = (nativeDir: string): string => join(nativeDir, 'installed.json');
