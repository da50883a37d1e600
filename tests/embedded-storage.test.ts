import { connectStorage, readSettings } from '@faultline/platform';
import { temporaryFolder } from './support/cli';
import { storageContract } from './support/storage-contract';

const home = temporaryFolder();

storageContract(() => connectStorage(readSettings({ home })));
