export { createCertificate } from './certificates';
export { startKafka } from './kafka';
export { startServers } from './servers';
