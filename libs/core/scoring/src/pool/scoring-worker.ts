import { languageSteps, serveScoring } from './serve-scoring';

serveScoring(languageSteps);
