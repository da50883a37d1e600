import { setImmediate as pause } from 'node:timers/promises';
import type { Settings } from '@faultline/config';
import { type Completion, type CompletionRequest, LanguageModel } from '@faultline/scoring';
import { DEFAULT_LANGUAGE_MODEL } from '@faultline/storage';
import { readModel } from './read-model';

/** A language model in this process or behind a server. Both give the same completions. */
export interface Completer {
  /** NAME@VERSION, or the folder of an exported model. */
  model: string;
  complete(request: CompletionRequest, signal?: AbortSignal): Promise<Completion[]>;
  close(): void;
}

export async function openRemoteCompleter(
  address: string,
  wanted: string | undefined,
  settings: Settings,
): Promise<Completer> {
  const [{ connect }, { CompleteRequest, InferenceServiceService }] = await Promise.all([
    import('@faultline/rpc'),
    import('@faultline/proto/services'),
  ]);
  const connection = connect(address, settings);
  // One version for the whole command, even if a label moves meanwhile.
  const { model } = await connection
    .call(InferenceServiceService.getModel, { model: wanted ?? DEFAULT_LANGUAGE_MODEL })
    .catch((error: unknown) => {
      connection.close();
      throw error;
    });
  async function complete(request: CompletionRequest, signal?: AbortSignal): Promise<Completion[]> {
    const replies = connection.watch(
      InferenceServiceService.complete,
      CompleteRequest.create({ ...request, model }),
    );
    let last: Completion[] = [];
    for await (const { completions } of replies) {
      signal?.throwIfAborted();
      last = completions;
    }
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

export function completerOf(model: LanguageModel): Completer {
  return {
    model: model.reference,
    async complete(request, signal) {
      let last: Completion[] = [];
      for (last of model.complete(request)) {
        // The search holds the thread, and a signal must get its turn between steps.
        if (signal) await pause();
        signal?.throwIfAborted();
      }
      return last;
    },
    close: () => undefined,
  };
}
