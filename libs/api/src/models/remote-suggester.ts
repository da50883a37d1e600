import type { Settings } from '@faultline/config';
import { InputError } from '@faultline/errors';
import type { Checkpoint } from '@faultline/network';
import { InferenceServiceService } from '@faultline/proto/services';
import type { Suggestion, SuggestionRequest } from '@faultline/repair';
import { connect, type Connection } from '@faultline/rpc';
import { checkModelKind } from '@faultline/scoring';
import { DEFAULT_LANGUAGE_MODEL } from '@faultline/storage';

/** The server judges the values, but cannot be sent one that is no uint32. */
function checkSendable(numbers: Record<string, number | undefined>): void {
  for (const [name, value] of Object.entries(numbers))
    if (value !== undefined && value !== value >>> 0) throw new InputError(`${name} cannot be ${value}`);
}

/** Gets from a server the suggestions that this process would make with the bundled ranker. */
export class RemoteSuggester {
  private constructor(
    private readonly connection: Connection,
    /** One version for the whole command, even if a label moves meanwhile. */
    readonly model: string,
  ) {}

  static async open(
    address: string,
    wanted: string | undefined,
    settings: Settings,
  ): Promise<RemoteSuggester> {
    const connection = connect(address, settings);
    try {
      const { model, manifest } = await connection.call(InferenceServiceService.getModel, {
        model: wanted ?? DEFAULT_LANGUAGE_MODEL,
      });
      // Later, this would pass for the fault of each line in turn.
      checkModelKind('language', model, { manifest: manifest as Checkpoint['manifest'] });
      return new RemoteSuggester(connection, model);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  async suggest({ source, line, top }: SuggestionRequest): Promise<Suggestion[]> {
    checkSendable({ line, top });
    const replies = this.connection.watch(InferenceServiceService.suggest, {
      model: this.model,
      source,
      line,
      top,
    });
    const suggestions: Suggestion[] = [];
    for await (const { text, score, origin } of replies)
      suggestions.push({ text, score, origin: origin as Suggestion['origin'] });
    return suggestions;
  }

  close(): void {
    this.connection.close();
  }
}
