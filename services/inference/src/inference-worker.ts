import { InputError } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import type { Suggester, Suggestion } from '@faultline/repair';
import { type LanguageModel, languageSteps, serveScoring } from '@faultline/scoring';
import type { LanguageTask, SuggestingRequest } from './requests';

const suggesters = new WeakMap<LanguageModel, Suggester>();

/** Loaded at the first request, so that a worker that only scores never waits for it. */
async function suggesterOf(model: LanguageModel): Promise<Suggester> {
  const suggester =
    suggesters.get(model) ?? (await (await import('@faultline/repair')).Suggester.load(model));
  suggesters.set(model, suggester);
  return suggester;
}

function checkReplySize({ suggest: { source, line, top = 5 }, maxReplyBytes }: SuggestingRequest): void {
  const bytes = Buffer.byteLength(splitLines(source)[line - 1] ?? '');
  if (bytes * top > maxReplyBytes)
    throw new InputError(
      `line ${line} has ${bytes} bytes, so ${top} suggestions would be over the limit of ${maxReplyBytes}: ask for fewer`,
    );
}

async function suggest(request: SuggestingRequest, model: LanguageModel): Promise<Suggestion[]> {
  checkReplySize(request);
  return (await suggesterOf(model)).suggest(request.suggest);
}

// The best suggestion is not known until all are ranked, so they are one step.
serveScoring<LanguageTask['request']>(async (request, model) =>
  'suggest' in request ? [await suggest(request, model)] : languageSteps(request, model),
);
