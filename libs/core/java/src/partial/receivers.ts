import type { Hierarchy } from '../structure/hierarchy';
import type { TypeOutline } from '../structure/model';
import { localsIn } from './locals';
import type { Words } from './words';

export interface Receiver {
  type: TypeOutline;
  /** The type's name, not a value of it. */
  isStatic: boolean;
}

const MAX_CHAIN = 100;

const valueOf = (type?: TypeOutline): Receiver | undefined => type && { type, isStatic: false };

/** Finds the types of expressions at the end of `words`, which start at `offset` in the file. */
export class Receivers {
  constructor(
    private readonly hierarchy: Hierarchy,
    /** The types around the place, innermost first. */
    private readonly around: TypeOutline[],
    private readonly words: Words,
    private readonly offset: number,
    private readonly place: number,
  ) {}

  endingAt(last: number, depth = 0): Receiver | undefined {
    const { words, hierarchy } = this;
    if (depth > MAX_CHAIN) return undefined;
    const isCall = words.text(last) === ')';
    const at = isCall ? words.openers[last] - 1 : last;
    const created = isCall && words.createdAt(at + 1);
    if (created) return valueOf(this.resolve(created));
    const name = words.text(at);
    const isSelf = !isCall && (name === 'this' || name === 'super');
    // The second form is `this.<T>call()`.
    if ((!isSelf && !words.isName(at)) || (isCall && words.text(at - 1) === '>')) return undefined;
    if (words.text(at - 1) !== '.') {
      if (!isSelf) return isCall ? this.called(name) : this.named(name);
      const [self] = this.around;
      return valueOf(name === 'this' ? self : self && hierarchy.superclassOf(self));
    }
    const owner = this.endingAt(at - 2, depth + 1);
    if (!owner) return undefined;
    if (isSelf) return name === 'this' ? valueOf(owner.type) : undefined;
    const member = hierarchy.memberOf(owner.type, name, isCall);
    if (member || isCall || !owner.isStatic) return valueOf(member?.type);
    const type = hierarchy.nestedIn(owner.type, name);
    return type && { type, isStatic: true };
  }

  private resolve(path: string[]): TypeOutline | undefined {
    return this.hierarchy.resolve(path, this.around[0], this.place);
  }

  private called(name: string): Receiver | undefined {
    for (const type of this.around) {
      const method = this.hierarchy.memberOf(type, name, true);
      if (method || !this.hierarchy.lineageOf(type).isComplete) return valueOf(method?.type);
    }
    return undefined;
  }

  private named(name: string): Receiver | undefined {
    const { hierarchy, words, offset } = this;
    const isField = (at: number): boolean =>
      words.openers[at] < 0 || this.around.some(({ open }) => open === words.openers[at] + offset);
    let locals = localsIn(words, name).filter(({ at }) => !isField(at));
    // The types of all declarations that the name may stand for.
    const candidates: (TypeOutline | undefined)[] = [];
    const agreed = (): Receiver | undefined =>
      candidates.every((each) => each === candidates[0]) ? valueOf(candidates[0]) : undefined;
    let mayBeInherited = false;
    for (const type of this.around) {
      for (const { path, isSure } of locals.filter(({ at }) => at + offset > type.open)) {
        candidates.push(mayBeInherited ? undefined : hierarchy.resolve(path, type, this.place));
        if (isSure) return agreed();
      }
      locals = locals.filter(({ at }) => at + offset < type.open);
      const field = hierarchy.memberOf(type, name, false);
      if (field) {
        candidates.push(mayBeInherited ? undefined : field.type);
        return agreed();
      }
      mayBeInherited ||= !hierarchy.lineageOf(type).isComplete;
    }
    if (candidates.length > 0) return agreed();
    const type = this.resolve([name]);
    return type && { type, isStatic: true };
  }
}
