import { deserialize, serialize } from 'node:v8';
import type { Config } from '@faultline/config';
import { plantBugs } from '@faultline/datasets';
import {
  buildInstances,
  encodeInstance,
  type Encoder,
  LanguageEncoder,
  loadEncoder,
} from '@faultline/encoding';
import { type CodeUnit, JavaParser, type Outline } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import { countLabels, type LabelCounts, parseRecord, tokensOf } from '@faultline/records';

/** A record, and what parsing it found. The outline is empty for a row, and until the file has been parsed. */
export interface StoredRecord {
  record: Uint8Array;
  outline: Uint8Array;
}

export interface ParsingTask {
  /** What encoding will need of each file. */
  keep: 'nothing' | 'functions' | 'roles';
  records: StoredRecord[];
}

export interface ParsedRecord extends LabelCounts {
  origin: string;
  outline: Uint8Array;
}

export interface EncodingTask {
  split: 'train' | 'valid';
  /** Of the first record in its split. It seeds what is random, so the number of threads changes nothing. */
  position: number;
  records: StoredRecord[];
  savedEncoder: Uint8Array;
}

const NO_LABELS = { labelledLines: 0, buggyLines: 0, unscoredBuggyLines: 0 };
export const NO_OUTLINE = new Uint8Array();

export function unitOf(
  parser: JavaParser,
  record: DataRecord,
  outline: Uint8Array,
  withRoles: boolean,
): CodeUnit {
  return record.file && outline.length > 0
    ? parser.restoreFile(record.file.source, deserialize(outline) as Outline)
    : parseRecord(parser, record, withRoles);
}

/** What a thread does with the records of one data set. */
export class RecordWork {
  private encoder?: Encoder;

  constructor(private readonly config: Config) {}

  /** The one time that a file is parsed. */
  async parse({ keep, records }: ParsingTask): Promise<ParsedRecord[]> {
    const parser = await JavaParser.load();
    return records.map((stored) => {
      const record = DataRecord.decode(stored.record);
      // A language model reads no labels, so nothing need be parsed to count them.
      if (this.config.encoder === 'language')
        return { ...NO_LABELS, origin: record.origin, outline: NO_OUTLINE };
      const parsed =
        record.file && keep !== 'nothing'
          ? parser.outlineFile(record.file.source, keep === 'roles')
          : undefined;
      return {
        ...countLabels(record, parser, parsed?.unit),
        origin: record.origin,
        outline: parsed ? serialize(parsed.outline) : NO_OUTLINE,
      };
    });
  }

  async encode({ split, position, records, savedEncoder }: EncodingTask): Promise<Uint8Array[]> {
    const { config } = this;
    const parser = await JavaParser.load();
    const encoder = (this.encoder ??= loadEncoder(Buffer.from(savedEncoder)));
    return records.flatMap((stored, index) => {
      const record = DataRecord.decode(stored.record);
      const random = new Random(config.sampleSeed, split, position + index);
      if (encoder instanceof LanguageEncoder)
        return encoder.windowsOf(tokensOf(record), config.cleanPerFile, random).map(encodeInstance);
      const unit = unitOf(parser, record, stored.outline, encoder.needsRoles || config.injectedBugs > 0);
      const building = { parser, encoder, config, split, random, plantBugs };
      return buildInstances(record, building, unit).map(encodeInstance);
    });
  }
}
