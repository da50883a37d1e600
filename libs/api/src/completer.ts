import type { Settings } from '@faultline/config';
import { readModel, type ScorerChoice } from '@faultline/scan';
import { type Completion, type CompletionRequest, LanguageModel } from '@faultline/scoring';
import { DEFAULT_LANGUAGE_MODEL } from '@faultline/storage';

/** A language model in this process or behind a server. Both give the same completions. */
export interface Completer {
  /** NAME@VERSION, or the folder of an exported model. */
  model: string;
  complete(request: CompletionRequest): Promise<Completion[]>;
  close(): void;
}

async function openRemoteCompleter(address: string, wanted: string, settings: Settings): Promise<Completer> {
  const [{ connect }, { CompleteRequest, InferenceServiceService }] = await Promise.all([
    import('@faultline/rpc'),
    import('@faultline/proto/services'),
  ]);
  const connection = connect(address, settings);
  // One version for the whole command, even if a label moves meanwhile.
  const { model } = await connection
    .call(InferenceServiceService.getModel, { model: wanted })
    .catch((error: unknown) => {
      connection.close();
      throw error;
    });
  async function complete(request: CompletionRequest): Promise<Completion[]> {
    const replies = connection.watch(
      InferenceServiceService.complete,
      CompleteRequest.create({ ...request, model }),
    );
    let last: Completion[] = [];
    for await (const { completions } of replies) last = completions;
    return last;
  }
  return { model, complete, close: () => connection.close() };
}

export async function loadLanguageModel(
  wanted: string | undefined,
  settings: Settings,
): Promise<LanguageModel> {
  const { reference, checkpoint } = await readModel(wanted ?? DEFAULT_LANGUAGE_MODEL, settings);
  return LanguageModel.load(reference, checkpoint);
}

export async function openCompleter(
  { model: wanted = DEFAULT_LANGUAGE_MODEL, server }: ScorerChoice,
  settings: Settings,
): Promise<Completer> {
  if (server) return openRemoteCompleter(server, wanted, settings);
  const model = await loadLanguageModel(wanted, settings);
  return {
    model: model.reference,
    complete: (request) => Promise.resolve([...model.complete(request)].at(-1) ?? []),
    close: () => undefined,
  };
}
