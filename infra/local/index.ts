export { createCertificate } from './certificates';
export { startServers } from './servers';
