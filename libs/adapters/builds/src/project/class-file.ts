// Reads what others can see of a compiled class. The format is chapter 4 of the JVM's specification.
import { digestOf } from './file-lists';

export interface ClassFile {
  /** Such as `org/example/Cart$Item`. */
  name: string;
  /** The superclass and the interfaces. */
  parents: string[];
  /** Without its folder. Missing if it was compiled with `-g:none`. */
  sourceFile?: string;
  isAbstract: boolean;
  /** Anonymous, declared in a method, or made up by the compiler: no other file can name it. */
  isLocal: boolean;
  /** The names of those that are neither private nor made up. */
  methods: string[];
  /** By name: all that others can see of the fields and methods of that name. */
  members: Map<string, string>;
  /** A digest of all that another file's classes can depend on: signatures, constants and annotations. */
  api: string;
}

const MAGIC = 0xcafebabe;
const [PRIVATE, SYNCHRONIZED, ABSTRACT, SYNTHETIC] = [0x2, 0x20, 0x400, 0x1000];
const [UTF8, LONG, DOUBLE, CLASS, STRING] = [1, 5, 6, 7, 8];
/** By a constant's tag. */
const CONSTANT_BYTES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

type Attributes = Map<string, unknown>;

class Reader {
  private at = 8;
  private readonly constants: { tag: number; start: number; end: number }[] = [];

  constructor(private readonly bytes: Buffer) {
    const count = this.short();
    for (let index = 1; index < count; index++) {
      const tag = bytes.readUInt8(this.at++);
      const length = tag === UTF8 ? this.short() : CONSTANT_BYTES[tag];
      this.constants[index] = { tag, start: this.at, end: (this.at += length) };
      if (tag === LONG || tag === DOUBLE) index++;
    }
  }

  short(): number {
    return this.bytes.readUInt16BE((this.at += 2) - 2);
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.short() }, read);
  }

  /** As `latin1`, no two values read alike. */
  constant(encoding: 'utf8' | 'latin1' = 'utf8', index = this.short()): string {
    if (index === 0) return '';
    const { tag, start, end } = this.constants[index];
    if (tag === CLASS || tag === STRING) return this.constant(encoding, this.bytes.readUInt16BE(start));
    return this.bytes.toString(tag === UTF8 ? encoding : 'hex', start, end);
  }

  /** Only those that matter here. */
  attributes(): Attributes {
    const all = this.list((): [string, unknown] => {
      const name = this.constant();
      const end = this.bytes.readUInt32BE(this.at) + (this.at += 4);
      const value = this.attribute(name);
      this.at = end;
      return [name, value];
    });
    return new Map(all.filter(([, value]) => value !== undefined).sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  private attribute(name: string): unknown {
    switch (name) {
      case 'ConstantValue':
        return this.constant('latin1');
      case 'Signature':
      case 'SourceFile':
      case 'EnclosingMethod':
        return this.constant();
      case 'Exceptions':
      case 'PermittedSubclasses':
        return this.list(() => this.constant());
      case 'InnerClasses':
        return this.list(() => [this.constant(), this.constant(), this.constant(), this.short()]);
      case 'Record':
        return this.list(() => [this.constant(), this.constant(), [...this.attributes()]]);
      case 'RuntimeVisibleAnnotations':
      case 'RuntimeInvisibleAnnotations':
        return this.list(() => this.annotation());
      case 'AnnotationDefault':
        return this.element();
      default:
        return undefined;
    }
  }

  private annotation(): unknown {
    return [this.constant(), this.list(() => [this.constant(), this.element()])];
  }

  private element(): unknown {
    const tag = String.fromCharCode(this.bytes.readUInt8(this.at++));
    if (tag === '@') return this.annotation();
    if (tag === '[') return this.list(() => this.element());
    return [tag, this.constant('latin1'), tag === 'e' && this.constant()];
  }
}

function parse(bytes: Buffer): ClassFile {
  const reader = new Reader(bytes);
  const [flags, name] = [reader.short(), reader.constant()];
  const parents = [reader.constant(), ...reader.list(() => reader.constant())];
  const visibleMembers = (): { name: string }[] =>
    reader
      .list(() => ({
        flags: reader.short() & ~SYNCHRONIZED,
        name: reader.constant(),
        type: reader.constant(),
        attributes: [...reader.attributes()],
      }))
      .filter((member) => !(member.flags & (PRIVATE | SYNTHETIC)) && member.name !== '<clinit>');
  const [fields, methods] = [visibleMembers(), visibleMembers()];
  const attributes = reader.attributes();
  const sourceFile = attributes.get('SourceFile') as string | undefined;
  // It lists every nested class that the code uses, but only its own entry has its own modifiers.
  const nesting = (attributes.get('InnerClasses') as unknown[][] | undefined)?.find(
    ([inner]) => inner === name,
  );
  attributes.delete('InnerClasses');
  attributes.delete('SourceFile');
  const members = [...fields, ...methods].map((member) => JSON.stringify(member)).sort();
  const byName = new Map<string, string>();
  for (const member of [...fields, ...methods])
    byName.set(member.name, (byName.get(member.name) ?? '') + JSON.stringify(member));
  return {
    name,
    members: byName,
    parents,
    sourceFile,
    isAbstract: (flags & ABSTRACT) !== 0,
    isLocal: attributes.has('EnclosingMethod') || (flags & SYNTHETIC) !== 0,
    methods: methods.map((method) => method.name).filter((each) => each !== '<init>'),
    api: digestOf([bytes.readUInt32BE(4), flags, name, parents, nesting, members, [...attributes]]),
  };
}

/** Undefined for what is damaged, or no class at all. */
export function readClassFile(bytes: Buffer): ClassFile | undefined {
  try {
    return bytes.readUInt32BE(0) === MAGIC ? parse(bytes) : undefined;
  } catch {
    return undefined;
  }
}
