import { createHash } from 'node:crypto';
import type { Diagnostic, FileChange, Findings, Range, RuleInfo } from '@faultline/findings';
import { installedVersion } from '@faultline/installation';
import { jsonWithLists } from '../json-lists';

/** Gives a path from the root of the sources, with forward slashes, or nothing for the root itself. */
type RelativePath = (path: string) => string;

const levelOf = ({ isGuess }: RuleInfo): string => (isGuess ? 'note' : 'warning');

const ruleOf = (rule: RuleInfo): object => ({
  id: rule.id,
  name: rule.name,
  shortDescription: { text: rule.title },
  fullDescription: { text: rule.explanation },
  help: { text: rule.help },
  defaultConfiguration: { level: levelOf(rule) },
  properties: { tags: ['reliability'], precision: rule.isGuess ? 'low' : 'medium' },
});

/** Braces and brackets are placeholders and links in a SARIF message. */
const messageOf = (text: string): object => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/[\\[\]]/g, '\\$&'),
});

/** A region of whole lines leaves out the last line end, so columns name the start of the next line. */
function replacementsOf({ edits, before }: FileChange): object[] {
  const lineEnd = /\r\n?|\n/.exec(Buffer.from(before).toString('latin1').replaceAll('\0', ''))?.[0] ?? '\n';
  return edits.map(({ line, remove, insert }) => ({
    deletedRegion: { startLine: line, startColumn: 1, endLine: line + remove, endColumn: 1 },
    insertedContent: { text: insert.map((text) => text + lineEnd).join('') },
  }));
}

class SarifRun {
  constructor(
    private readonly rules: RuleInfo[],
    private readonly relativePath: RelativePath,
  ) {}

  noticeOf({ path, message }: Findings['notices'][number]): object {
    const locations = [{ physicalLocation: { artifactLocation: this.artifactOf(path) } }];
    // What is said of a whole repository has no file.
    return { level: 'warning', message: messageOf(message), ...(this.relativePath(path) && { locations }) };
  }

  resultOf(diagnostic: Diagnostic): object {
    const { path, range, message, evidence, fixes, text, standing } = diagnostic;
    const ruleIndex = this.rules.findIndex(({ id }) => id === diagnostic.rule);
    const rule = this.rules[ruleIndex];
    const isOneLine = range.line === range.endLine && !rule.isOfFunctions;
    const region = isOneLine && text !== undefined ? { startLine: range.line, snippet: { text } } : undefined;
    const name = diagnostic.function;
    const places = evidence.filter((each) => each.kind === 'place');
    return {
      ruleId: rule.id,
      ruleIndex,
      level: levelOf(rule),
      rank: standing?.level,
      message: messageOf(message),
      locations: [
        {
          physicalLocation: this.locationOf(path, range, region),
          logicalLocations: name === undefined ? undefined : [{ name, kind: 'function' }],
        },
      ],
      // GitHub's upload action adds `primaryLocationLineHash`, by a rule of its own.
      partialFingerprints: { 'faultlineLineHash/v1': this.fingerprintOf(diagnostic) },
      ...(places.length > 0 && {
        relatedLocations: places.map((place, id) => ({
          id,
          physicalLocation: this.locationOf(place.path, place.range),
          message: messageOf(place.message),
        })),
      }),
      ...(fixes.length > 0 && {
        fixes: fixes.map(({ title, patch }) => ({
          description: messageOf(title),
          artifactChanges: patch.map((change) => ({
            artifactLocation: this.artifactOf(change.path),
            replacements: replacementsOf(change),
          })),
        })),
      }),
      properties: { ...standing?.figures, reasons: evidence.map((each) => each.message) },
    };
  }

  /** Neither the line's number nor its neighbours go in, so an alert follows its line when that moves. */
  private fingerprintOf({ path, function: name, text = '', occurrence = 1 }: Diagnostic): string {
    const hash = createHash('sha256')
      .update(JSON.stringify([this.relativePath(path), name, text.replace(/\s+/g, '')]))
      .digest('hex');
    return `${hash.slice(0, 16)}:${occurrence}`;
  }

  private locationOf(
    path: string,
    { line, endLine }: Range,
    region: object = { startLine: line, endLine },
  ): object {
    return { artifactLocation: this.artifactOf(path), region };
  }

  private artifactOf(path: string): object {
    return {
      uri: this.relativePath(path).split('/').map(encodeURIComponent).join('/'),
      uriBaseId: '%SRCROOT%',
    };
  }
}

export function findingsSarif(
  { rules, diagnostics, notices }: Findings,
  relativePath: RelativePath,
  properties: object = {},
): Generator<string> {
  const run = new SarifRun(rules, relativePath);
  function* results(): Generator<object> {
    for (const diagnostic of diagnostics) yield run.resultOf(diagnostic);
  }
  const toolExecutionNotifications = notices.map((notice) => run.noticeOf(notice));
  const around = (results: unknown): object => ({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: { name: 'Faultline', semanticVersion: installedVersion(), rules: rules.map(ruleOf) },
        },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        properties,
        results,
      },
    ],
  });
  return jsonWithLists(around, results());
}
