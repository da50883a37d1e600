import { expect, it } from 'vitest';
import { createCli, eventually, start } from '../support/cli';

it('a command whose server freezes ends with a message, in the middle of its work and before it', async () => {
  const cli = createCli({ FAULTLINE_KEEPALIVE_SECONDS: '1' });
  const { address, child } = await cli.serve(['inference']);
  const records = `${JSON.stringify({ source: 'class A { int f(int x) { return x + 1; } }' })}\n`.repeat(
    2000,
  );
  const args = ['predict', '-', '--server', address];
  const working = start('cli', args, cli.env);
  working.child.stdin.on('error', () => undefined).write(records);
  await eventually(() => working.output.stdout);
  child.kill('SIGSTOP');
  working.child.stdin.end(records);
  expect(await Promise.all([working.finished, cli.run(args, { input: records })])).toMatchObject([
    { code: 3, stderr: expect.stringContaining(`the server at ${address} stopped answering`) },
    { code: 3, stderr: expect.stringContaining(`${address}: it gives no answer`) },
  ]);
});
