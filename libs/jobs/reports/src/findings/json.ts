import { isUtf8 } from 'node:buffer';
import { type Diagnostic, type Evidence, type Patch, unifiedDiff } from '@faultline/findings';

export interface PatchJson {
  /** A unified diff for `git apply`. */
  patch: string;
  /** The diff's exact bytes, where they are not UTF-8 and so `patch` cannot hold them. */
  patch_base64?: string;
}

export type EvidenceJson =
  | Exclude<Evidence, { kind: 'place' }>
  | { kind: 'place'; message: string; path: string; line: number; end_line: number };

export interface DiagnosticJson {
  rule: string;
  path: string;
  line: number;
  end_line: number;
  function?: string;
  message: string;
  evidence: EvidenceJson[];
  fixes: ({ title: string } & PatchJson)[];
}

export function patchJson(patch: Patch, nameOf: (path: string) => string): PatchJson {
  const bytes = unifiedDiff(patch, nameOf);
  return { patch: bytes.toString(), ...(!isUtf8(bytes) && { patch_base64: bytes.toString('base64') }) };
}

function evidenceJson(evidence: Evidence): EvidenceJson {
  if (evidence.kind !== 'place') return evidence;
  const { range, ...rest } = evidence;
  return { ...rest, line: range.line, end_line: range.endLine };
}

/** `nameOf` gives the paths in patches, from the top of the repository. */
export function diagnosticJson(diagnostic: Diagnostic, nameOf: (path: string) => string): DiagnosticJson {
  const { rule, path, range, message, evidence, fixes } = diagnostic;
  return {
    rule,
    path,
    line: range.line,
    end_line: range.endLine,
    ...(diagnostic.function !== undefined && { function: diagnostic.function }),
    message,
    evidence: evidence.map(evidenceJson),
    fixes: fixes.map(({ title, patch }) => ({ title, ...patchJson(patch, nameOf) })),
  };
}
