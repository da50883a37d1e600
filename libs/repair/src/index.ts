export type { Origin, Suggestion, SuggestionRequest } from './suggestion';
