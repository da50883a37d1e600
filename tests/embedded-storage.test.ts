import { readSettings } from '@faultline/config';
import { connectStorage } from '@faultline/storage';
import { temporaryFolder } from '@faultline/testing';
import { storageContract } from './support/storage-contract';

const home = temporaryFolder();

storageContract(() => connectStorage(readSettings({ home })));
