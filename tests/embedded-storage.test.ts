import { connectStorage, readSettings } from '@faultline/platform';
import { temporaryFolder } from '@faultline/testing';
import { storageContract } from './support/storage-contract';

const home = temporaryFolder();

storageContract(() => connectStorage(readSettings({ home })));
