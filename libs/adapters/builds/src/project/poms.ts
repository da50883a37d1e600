// The little that must be known of a Maven build before Maven is asked.
import { dirname, join, resolve } from 'node:path';
import { bytesOf, statusOf } from './file-lists';

const textOf = (pom: string): string =>
  bytesOf(pom)
    .toString()
    .replace(/<!--[^]*?-->/g, '');

function pomAt(from: string, written: string): string[] {
  const path = resolve(dirname(from), written.trim().replaceAll('\\', '/'));
  return [path, join(path, 'pom.xml')].filter((each) => statusOf(each)?.isFile());
}

/** A pom and those of its modules at any depth, whichever profile names them. */
export function reactorOf(folder: string): string[] {
  const poms = new Set([join(folder, 'pom.xml')]);
  for (const pom of poms)
    for (const [, written] of textOf(pom).matchAll(/<(?:module|subproject)>([^<]+)</g))
      for (const found of pomAt(pom, written)) poms.add(found);
  return [...poms];
}

/** With their parents, as far as those are on disk. */
export function withParents(given: string[]): string[] {
  const poms = new Set(given);
  for (const pom of poms) {
    const parent = /<parent[\s>][^]*?<\/parent>/.exec(textOf(pom))?.[0];
    if (parent)
      for (const found of pomAt(pom, /<relativePath>([^<]+)</.exec(parent)?.[1] ?? '..')) poms.add(found);
  }
  return [...poms];
}
