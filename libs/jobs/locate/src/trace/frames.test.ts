import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseFrames, parseTraces } from './frames';

const places = (log: string) =>
  parseFrames(log).map(
    ({ className, method, line, causeDepth }) => `${causeDepth} ${className}#${method}:${line}`,
  );

it('reads causes, suppressed exceptions, modules, loaders and lambdas', () => {
  const log = `Exception in thread "main" java.lang.IllegalStateException: two
lines
\tat app//shop.Cart.lambda$total$0(Cart.java:12)
\tat shop.Cart$$Lambda$14/0x0000000800c03000.apply(Unknown Source)
\tat java.base/java.util.ArrayList.forEach(ArrayList.java:1511) ~[?:?]
\tSuppressed: java.io.IOException: close
\t\tat my.loader/shop@1.2-SNAPSHOT/shop.Till.close(Till.java:3)
\tCaused by: java.lang.Error
\t\tat shop.Till.<clinit>(Till.java)
\t\t... 2 more
Caused by: shop.Refused: no
\tat shop.Cart$Line.<init>(Cart.java:40)
\t... 12 more`;
  expect(places(log)).toEqual([
    '0 shop.Cart#lambda$total$0:12',
    '0 shop.Cart$$Lambda$14#apply:undefined',
    '0 java.util.ArrayList#forEach:1511',
    '0 shop.Till#close:3',
    '1 shop.Till#<clinit>:undefined',
    '1 shop.Cart$Line#<init>:40',
  ]);
  expect(parseTraces(log)[0].thrown.map(({ message, isSuppressed }) => [message, isSuppressed])).toEqual([
    ['java.lang.IllegalStateException: two\nlines', false],
    ['java.io.IOException: close', true],
    ['java.lang.Error', true],
    ['shop.Refused: no', false],
  ]);
});

it("reads Surefire's log, and takes from its summary only what is new", () => {
  const log = `[ERROR] Tests run: 3, Failures: 2, Errors: 0, Skipped: 0, Time elapsed: 0.1 s <<< FAILURE! -- in shop.CartTest
[ERROR] shop.CartTest.total(int)[2] -- Time elapsed: 0.01 s <<< FAILURE!
org.opentest4j.AssertionFailedError: expected: <1> but was: <2>
\tat shop.CartTest.total(CartTest.java:21)

[ERROR] empty(shop.OldTest)  Time elapsed: 0 sec  <<< ERROR!
java.lang.NullPointerException
\tat shop.OldTest.empty(OldTest.java:5)
[ERROR] Failures:
[ERROR]   CartTest.total:21 expected: <1> but was: <2>
[ERROR]   TillTest>Base.opens:8->check:30->Util.same:4 » IllegalState shut
[ERROR] Cart.java:12 is no failure`;
  expect(parseTraces(log).map(({ test }) => `${test.className}#${test.method}`)).toEqual([
    'shop.CartTest#total',
    'shop.OldTest#empty',
    'TillTest#opens',
  ]);
  expect(places(log).slice(2)).toEqual(['0 Util#same:4', '0 Base#check:30', '0 Base#opens:8']);
});

it("reads Gradle's short form, and a trace in a JSON log", () => {
  const log = `CartTest > total() FAILED
    java.lang.IllegalStateException at CartTest.java:21
        Caused by: java.lang.ArithmeticException at CartTest.java:20`;
  expect(parseTraces(log)[0].test).toMatchObject({ className: 'CartTest', method: 'total' });
  expect(places(log)).toEqual(['0 CartTest#:21', '1 CartTest#:20']);
  const json = JSON.stringify({ level: 'ERROR', stack: 'java.lang.Error: x\n\tat a.B.c(B.java:1)\n' });
  expect(parseTraces(json)[0].thrown).toMatchObject([
    { message: 'java.lang.Error: x', frames: [{ line: 1 }] },
  ]);
});

it("starts a trace after a logger's words, and takes no message for a frame", () => {
  const log = `java.lang.Error: made at a.Quoted.go(Quoted.java:1)
\tat a.B.c(B.java:1)
look at list.get(index)
WARN Till - gave up: java.io.IOException: shut
\tat a.D.e(D.java:2)`;
  expect(places(log)).toEqual(['0 a.B#c:1', '0 a.D#e:2']);
  expect(parseTraces(log)[1].thrown[0].message).toBe('java.io.IOException: shut');
});

it('finds the same frames whatever a CI puts around the lines', () => {
  const frame = fc.record({
    className: fc.constantFrom('A', 'a.b.Größe', 'a.B$1', 'at.at.C$D'),
    method: fc.constantFrom('run', '<init>', 'lambda$go$1', 'at'),
    file: fc.constantFrom('A.java', 'Größe.java'),
    line: fc.integer({ min: 1, max: 65535 }),
  });
  const traces = fc.array(
    fc.array(fc.array(frame, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 }),
  );
  const prefix = fc.constantFrom(
    ...['', '2026-01-02T03:04:05.1234567Z ', '[2026-01-02T03:04:05.123Z] ', '03:04:05  ', '    [junit] '],
    ...['build\tRun tests\t2026-01-02T03:04:05.1Z ', '[\x1b[1;31mERROR\x1b[m] ', '\x1b[8mha:////4A==\x1b[0m'],
  );
  const loader = fc.constantFrom('', 'app//', 'shop@1.0/', 'app/shop/');
  fc.assert(
    fc.property(traces, prefix, loader, fc.constantFrom('\n', '\r\n', '\r'), (all, before, from, end) => {
      const lines = all.flatMap((chain) =>
        chain.flatMap((frames, depth) => [
          `${depth > 0 ? 'Caused by: ' : ''}java.lang.Error: at fault`,
          ...frames.map((each) => `\tat ${from}${each.className}.${each.method}(${each.file}:${each.line})`),
          '\t... 3 more',
        ]),
      );
      expect(parseFrames(lines.map((line) => before + line).join(end))).toEqual(
        all.flatMap((chain) =>
          chain.flatMap((frames, causeDepth) => frames.map((each) => ({ ...each, causeDepth }))),
        ),
      );
    }),
    { seed: 1 },
  );
});
