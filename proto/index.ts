// Messages only. The service definitions load @grpc/grpc-js, so they have their own entry point.
export * from './generated/faultline/v1/log';
export * from './generated/faultline/v1/records';
export * from './generated/faultline/v1/settings';
