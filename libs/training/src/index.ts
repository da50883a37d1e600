export { initialState, packState, type TrainingState, unpackState } from './state';
export { train } from './train';
