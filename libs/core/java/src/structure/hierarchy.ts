import { setOf } from '../partial/words';
import type { FileTypes, Member, TypeOutline } from './model';

const OF_OBJECT = setOf('clone equals finalize getClass hashCode notify notifyAll toString wait');
const OF_ENUM = setOf('compareTo describeConstable getDeclaringClass name ordinal values valueOf');

interface Lineage<Type> {
  /** The type and its supertypes in the file, nearest first. */
  types: Type[];
  isComplete: boolean;
}

/** The types whose braces hold the token, innermost first. */
export const typesAround = <Type extends TypeOutline>({ all }: FileTypes<Type>, place: number): Type[] =>
  all.filter(({ open, close }) => open < place && place <= close).reverse();

/** Of the types around a place, the innermost that is in no method: no local comes from outside its members. */
export const outermostOwner = <Type extends TypeOutline>(around: Type[]): Type | undefined =>
  around.findLast((_, index) => index === 0 || around[index - 1].blockEnd);

/** Resolves the names of a file's types, and what they inherit from each other. */
export class Hierarchy<Type extends TypeOutline = TypeOutline> {
  private readonly lineages = new Map<Type, Lineage<Type>>();
  private readonly unnested: Type[];

  constructor(private readonly file: FileTypes<Type>) {
    this.unnested = file.all.filter((type) => type.name && (!type.outer || type.blockEnd)).reverse();
  }

  /** The type that a name stands for when written at `place`, inside `scope`. */
  resolve(path: string[], scope: Type | undefined, place: number): Type | undefined {
    if (path.length === 0 || this.file.typeVariables.has(path[0])) return undefined;
    const isVisible = ({ name, open, blockEnd }: Type): boolean =>
      name === path[0] && (blockEnd === undefined || (open <= place && place <= blockEnd));
    let found: Type | undefined;
    for (let around = scope; !found; around = around.outer) {
      found = this.unnested.find((type) => type.outer === around && isVisible(type));
      if (!around) break;
      found ??= this.nestedIn(around, path[0]);
    }
    for (const name of path.slice(1)) found &&= this.nestedIn(found, name);
    return found;
  }

  nestedIn(type: Type, name: string): Type | undefined {
    return this.lineageOf(type)
      .types.flatMap(({ nested }) => nested)
      .find((each) => each.name === name);
  }

  superclassOf({ superclass, outer, open }: Type): Type | undefined {
    return superclass && this.resolve(superclass, outer, open);
  }

  lineageOf(type: Type): Lineage<Type> {
    const known = this.lineages.get(type);
    if (known) return known;
    // Also the answer for a type that inherits from itself.
    this.lineages.set(type, { types: [type], isComplete: false });
    const types = new Set([type]);
    let isComplete = !type.mayHaveMore;
    for (const path of type.superclass ? [type.superclass, ...type.interfaces] : type.interfaces) {
      const parent = this.resolve(path, type.outer, type.open);
      const inherited = parent && this.lineageOf(parent);
      for (const each of inherited?.types ?? []) types.add(each);
      isComplete &&= inherited?.isComplete ?? /^(?:java\.lang\.)?Object$/.test(path.join('.'));
    }
    const lineage = { types: [...types], isComplete };
    this.lineages.set(type, lineage);
    return lineage;
  }

  /** Undefined if there is no such member. It has no `type` if that is not the file's, or overloads disagree. */
  memberOf(type: Type, name: string, isMethod: boolean): { type?: Type } | undefined {
    const { types, isComplete } = this.lineageOf(type);
    const matches = (member: Member): boolean => member.name === name && member.isMethod === isMethod;
    const found = types.flatMap((owner) =>
      owner.members.filter(matches).map(({ path }) => this.resolve(path, owner, owner.open)),
    );
    if (found.length === 0) return undefined;
    return !isMethod || (isComplete && found.every((each) => each === found[0])) ? { type: found[0] } : {};
  }

  namesOf(type: Type, isStatic: boolean): Set<string> | undefined {
    const { types, isComplete } = this.lineageOf(type);
    if (!isComplete) return undefined;
    const names = new Set(isStatic ? ['class'] : OF_OBJECT);
    for (const owner of types) {
      for (const member of owner.members) if (member.isStatic || !isStatic) names.add(member.name);
      if (isStatic) for (const { name } of owner.nested) names.add(name);
      if (owner.kind === 'enum')
        for (const name of isStatic ? ['values', 'valueOf'] : OF_ENUM) names.add(name);
    }
    return names;
  }
}
