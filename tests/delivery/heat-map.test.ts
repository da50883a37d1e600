import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { chromium } from 'playwright-core';
import { expect, it } from 'vitest';
import { createCli } from '../support/cli';

const HOSTILE = `    out.print("</script><script>document.title = 'ran'</script><img src=x> &amp; <!--");`;

it('shows source as text in Chromium, links each finding to its line, and loads nothing', async () => {
  const cwd = writeTree(temporaryFolder(), {
    '<b>Page.java': `class Page {\n  void write() {\n${HOSTILE}\n    close();\n  }\n}\n`,
  });
  writeFileSync(
    join(cwd, 'scan.html'),
    (await createCli().run(['scan', '--format', 'html'], { cwd })).stdout,
  );
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
  try {
    const page = await browser.newPage();
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(join(cwd, 'scan.html')).href);
    await page.getByRole('link', { name: '<b>Page.java:3' }).click();
    expect(await page.locator(':target').textContent()).toBe(HOSTILE);
    expect(await page.locator(':target').getAttribute('class')).toMatch(/^heat\d$/);
    expect(await page.locator('#ranking tbody tr').count()).toBe(2);
    expect(await page.locator('script, img, b').count()).toBe(0);
    expect(await page.title()).toBe('Faultline: lines to read first');
    expect(requests).toHaveLength(1);
  } finally {
    await browser.close();
  }
});
