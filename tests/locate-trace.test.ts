import { join } from 'node:path';
import { openSession } from '@faultline/api';
import { createRepository, writeTree } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli } from './support/cli';

const CART = `package shop;
public class Cart {
  int sum, count;
  public void add(int price) {
    sum += price;
  }
  public int mean() {
    int spare = 7;
    int others = count - 1;
    int n = others;
    if (sum > 0)
      return sum / n;
    return spare;
  }
  public int total() {
    return sum + 1;
  }
  public int report() {
    return java.util.stream.IntStream.of(1).map(each -> mean()).sum();
  }
}
`;
const TEST = `package shop;
class CartTest {
  @Test void total() {
    Cart cart = new Cart();
    cart.add(4);
    assertEquals(4, cart.total());
  }
}
`;
const PATH = 'core/src/main/java/shop/Cart.java';
const THROWN = `java.lang.IllegalStateException: größer
\tat shop.CartTest.total(CartTest.java:6)
\tat shop.Cart.lambda$report$0(Cart.java:19)
Caused by: java.lang.ArithmeticException: / by zero
\tat shop.Cart.mean(Cart.java:12)
\t... 2 more
`;

const cli = createCli();

function project() {
  const { folder, commit } = createRepository();
  commit('start', {
    [PATH]: CART,
    'core/src/test/java/shop/CartTest.java': TEST,
    'a/src/main/java/other/Cart.java': CART.replace('shop', 'other'),
  });
  return folder;
}

const locate = (cwd: string, input: string | Buffer) =>
  cli.json(['locate', '--trace', '-', '--all'], { cwd, input });
const places = ({ findings }) => findings.map(({ path, line }) => (path === PATH ? line : `test ${line}`));

it('ranks the root cause, then callers and what feeds it, and test code last', async () => {
  const result = await locate(project(), Buffer.from(`\uFEFF${THROWN}`, 'utf16le'));
  const order = places(result);
  expect(order.slice(0, 2)).toEqual([12, 19]);
  expect(order.slice(2, 4).sort()).toEqual([10, 11]);
  expect(order.slice(4, 6)).toEqual([9, 'test 6']);
  expect(order).not.toContain(8);
  expect(result.findings[4].reasons).toEqual(['sets others, which line 10 uses']);
  expect(result.functions[0]).toMatchObject({ function: 'mean', line: 7, end_line: 14 });
  expect(result.failed).toMatchObject([
    { test: 'shop.CartTest#total', message: expect.stringContaining('größer') },
  ]);
  expect(result.warnings).toEqual([]);
});

it('lifts a recent change in a function of the trace, and none elsewhere', async () => {
  const folder = project();
  writeTree(folder, { [PATH]: CART.replace('count - 1', 'count - 2').replace('sum + 1', 'sum + 2') });
  const result = await locate(folder, THROWN);
  expect(result.findings[0]).toMatchObject({
    line: 9,
    reasons: ['changed, and not yet committed', expect.any(String)],
  });
  expect(places(result)).not.toContain(16);
});

it.each([
  'CartTest > total() FAILED\n    org.opentest4j.AssertionFailedError at CartTest.java:6',
  '[ERROR]   CartTest.total:6 expected: <4> but was: <5>',
])('follows a failed assertion into the class under test: %s', async (log) => {
  const result = await locate(project(), log);
  expect(places(result).slice(0, 3)).toEqual([16, 5, 'test 6']);
  expect(result.failed[0].test).toBe('shop.CartTest#total');
});

it('warns of a line that does not fit, and falls back on its function', async () => {
  const result = await locate(project(), 'java.lang.Error\n\tat shop.Cart.total(Cart.java:12)');
  expect(places(result)).toEqual([16]);
  expect(result.warnings).toEqual([expect.stringContaining(`${PATH}:12 is no line of total`)]);
});

it.each([
  [['--trace', '-'], 'BUILD SUCCESS', 'standard input: found no Java stack trace'],
  [['--trace', '-'], 'java.lang.Error\n\tat else.Cart.mean(Cart.java:12)', 'no frame fits a Java file'],
  [['--trace', 'gone.log'], '', 'gone.log: no such file'],
  [['--trace', '-', '--since', 'nowhere'], THROWN, '"nowhere" is not a commit'],
  [['--trace', '-', '--test', 'CartTest'], THROWN, 'cannot be used with'],
])('refuses %j', async (args, input, says) => {
  const finished = await cli.run(['locate', ...args], { cwd: project(), input });
  expect(finished).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(says) });
});

it("is a session's job, which reads the saved files", async () => {
  const session = await openSession(project(), { home: cli.home });
  session.setText(join(session.root, PATH), '');
  const result = await session.locate({ trace: THROWN, top: 1 }).finally(() => session.close());
  expect(result.findings).toMatchObject([{ path: PATH, line: 12 }]);
});
