import { type Budget, COST } from './budget';

// Reads the binary pickle protocols (2 to 5) as data. A call in the pickle is written down, never made.

/** A class or function that the pickle names, such as `numpy.dtype`. */
export class Global {
  constructor(readonly name: string) {}
}

export class Call {
  /** What would have gone to `__setstate__`. */
  state: unknown;
  /** If it is an array that has been read. Many values may refer to it. */
  elements?: unknown[];

  constructor(
    readonly callee: unknown,
    readonly args: unknown[],
  ) {}

  /** Without its module, which moves between library versions. */
  get name(): string {
    return this.callee instanceof Global ? this.callee.name.slice(this.callee.name.lastIndexOf('.') + 1) : '';
  }
}

/** No class, attribute or column of ours has a longer name, and comparing long ones is slow. */
export const MAX_NAME_LENGTH = 256;

export const isName = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= MAX_NAME_LENGTH;

function costOf(value: unknown): number {
  if (typeof value === 'string') return COST.slot + value.length;
  if (typeof value !== 'object' || value === null) return COST.slot;
  if (value instanceof Global) return COST.object + value.name.length;
  return value instanceof Map ? COST.dictionary : Buffer.isBuffer(value) ? COST.buffer : COST.object;
}

/** Tuples, lists and sets become arrays, dictionaries Maps, and bytes Buffers. */
class Unpickler {
  private readonly stack: unknown[] = [];
  private readonly marks: number[] = [];
  private readonly memo: unknown[] = [];
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly budget: Budget,
  ) {}

  run(): unknown {
    for (;;) {
      const opcode = String.fromCharCode(this.unsigned(1));
      if (opcode === '.') return this.pop();
      const value = this.valueOf(opcode);
      this.budget.spend(opcode === 'h' || opcode === 'j' ? COST.slot : costOf(value));
      if (value !== undefined) this.stack.push(value);
      else this.change(opcode);
    }
  }

  /** Undefined for an opcode that pushes nothing. */
  // prettier-ignore
  private valueOf(opcode: string): unknown {
    switch (opcode) {
      case 'N': return null;
      case '\x88': return true;
      case '\x89': return false;
      case 'K': return this.unsigned(1);
      case 'M': return this.unsigned(2);
      case 'J': return this.take(4).readInt32LE();
      case '\x8a': return signedOf(this.sized(1));
      case 'G': return this.take(8).readDoubleBE();
      case '\x8c': case 'U': return this.sized(1).toString();
      case 'X': case 'T': return this.sized(4).toString();
      case '\x8d': return this.sized(8).toString();
      case 'C': return this.sized(1);
      case 'B': return this.sized(4);
      case '\x8e': case '\x96': return this.sized(8);
      case ')': case ']': case '\x8f': return [];
      case '}': return new Map();
      case '\x85': return this.popMany(1);
      case '\x86': return this.popMany(2);
      case '\x87': return this.popMany(3);
      case 't': case 'l': case '\x91': return this.popToMark();
      case 'h': return this.recall(this.unsigned(1));
      case 'j': return this.recall(this.unsigned(4));
      case 'c': return globalOf([this.line(), this.line()]);
      case '\x93': return globalOf(this.popMany(2));
      case 'R': case '\x81': return callOf(this.popMany(2), this.budget);
      case '\x92': return callOf(this.popMany(3), this.budget);
      default: return undefined;
    }
  }

  // prettier-ignore
  private change(opcode: string): unknown {
    switch (opcode) {
      case '\x80': return this.take(1);
      case '\x95': return this.take(8);
      case '\x98': return this.top();
      case '(': return this.marks.push(this.stack.length);
      case '0': return this.pop();
      case '1': return this.popToMark();
      case '\x94': return this.memo.push(this.top());
      case 'q': return this.remember(this.unsigned(1));
      case 'r': return this.remember(this.unsigned(4));
      case 'a': return this.append(this.popMany(1));
      case 'e': case '\x90': return this.append(this.popToMark());
      case 's': return this.setItems(this.popMany(2));
      case 'u': return this.setItems(this.popToMark());
      case 'b': return this.build(this.pop());
      default: throw new Error(`opcode 0x${opcode.charCodeAt(0).toString(16)} at byte ${this.at - 1} is not supported`);
    }
  }

  private append(items: unknown[]): void {
    const list = this.top();
    if (!Array.isArray(list)) throw this.malformed();
    // An empty list grows by sixteen slots at once.
    if (list.length === 0) this.budget.spend(16 * COST.slot);
    for (const item of items) list.push(item);
  }

  private setItems(items: unknown[]): void {
    const top = this.top();
    // An OrderedDict is a call whose items are then set.
    const dictionary = top instanceof Call ? (top.state ??= new Map()) : top;
    if (!(dictionary instanceof Map)) throw this.malformed();
    this.budget.spend((COST.entry * items.length) / 2 + (top instanceof Call ? COST.dictionary : 0));
    for (let index = 0; index + 1 < items.length; index += 2)
      if (isName(items[index])) dictionary.set(items[index], items[index + 1]);
  }

  private build(state: unknown): void {
    const target = this.top();
    if (!(target instanceof Call)) throw this.malformed();
    target.state = state;
  }

  private remember(index: number): void {
    this.budget.spend(COST.slot * Math.max(0, index - this.memo.length));
    this.memo[index] = this.top();
  }

  private recall(index: number): unknown {
    if (this.memo[index] === undefined) throw this.malformed();
    return this.memo[index];
  }

  private top(): unknown {
    if (this.stack.length === 0) throw this.malformed();
    return this.stack[this.stack.length - 1];
  }

  private pop(): unknown {
    return this.popMany(1)[0];
  }

  private popMany(count: number): unknown[] {
    if (!(count >= 0 && count <= this.stack.length)) throw this.malformed();
    return this.stack.splice(this.stack.length - count);
  }

  private popToMark(): unknown[] {
    return this.popMany(this.stack.length - (this.marks.pop() ?? NaN));
  }

  private take(length: number): Buffer {
    if (length < 0 || this.at + length > this.bytes.length) throw new Error('it ends too soon');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  private unsigned(width: number): number {
    if (width === 1 && this.at < this.bytes.length) return this.bytes[this.at++];
    return this.take(width).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  private sized(width: number): Buffer {
    return this.take(this.unsigned(width));
  }

  private line(): string {
    return this.take(this.bytes.indexOf('\n', this.at) + 1 - this.at)
      .toString()
      .trimEnd();
  }

  private malformed(): Error {
    return new Error(`it is malformed at byte ${this.at - 1}`);
  }
}

function signedOf(bytes: Buffer): bigint {
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n),
  );
}

function globalOf(parts: unknown[]): Global {
  return new Global(parts.map((part) => (isName(part) ? part : '?')).join('.'));
}

function callOf([callee, args]: unknown[], budget: Budget): unknown {
  const call = new Call(callee, Array.isArray(args) ? args : []);
  // Protocol 2 has no opcode for bytes.
  if (call.name === 'encode' && typeof call.args[0] === 'string') {
    budget.spend(call.args[0].length);
    return Buffer.from(call.args[0], 'latin1');
  }
  const [content = Buffer.alloc(0)] = call.args;
  return (call.name === 'bytes' || call.name === 'bytearray') && Buffer.isBuffer(content) ? content : call;
}

export function unpickle(bytes: Buffer, budget: Budget): unknown {
  return new Unpickler(bytes, budget).run();
}
