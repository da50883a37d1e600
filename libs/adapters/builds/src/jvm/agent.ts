import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Build } from '../tools/build-model';
import type { Helper, TestedModule } from './helper-build';

export type Fields = Record<string, string | number | boolean | string[] | undefined>;

/** As Agent.java reads them. False and undefined are left out. */
export function encodeFields(fields: Fields): string {
  const pairs = Object.entries(fields).flatMap(([name, values]) =>
    values === undefined || values === false
      ? []
      : [values].flat().map((value): [string, string] => [name, String(value)]),
  );
  return new URLSearchParams(pairs).toString();
}

/** What makes a JVM put probes into the project's classes. With `record`, it writes each test's coverage to that folder. */
export function agentArguments(
  build: Build,
  module: TestedModule,
  helper: Helper,
  scratch: string,
  record?: string,
): string[] {
  const { classPath, includedTags, excludedTags } = module.tests;
  const [main, test] = (['main', 'test'] as const).map((kind) =>
    build.modules.flatMap((each) => each[kind].outputs),
  );
  const settings = join(scratch, `agent-${randomUUID()}`);
  writeFileSync(
    settings,
    encodeFields({
      tool: [helper.instrument, build.asm],
      main,
      test,
      reload: classPath.filter((path) => main.includes(path) || test.includes(path)),
      includedTag: includedTags,
      excludedTag: excludedTags,
      record,
    }),
  );
  return [`-Xbootclasspath/a:${helper.probe}`, `-javaagent:${helper.agentJar}=${settings}`];
}
