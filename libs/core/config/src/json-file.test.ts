import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readJsonObject } from './json-file';

const folder = mkdtempSync(join(tmpdir(), 'faultline-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

it.each([
  ['{\n"a": True\n}', /a.json, line 2: broken JSON: invalid symbol at "True"/],
  ['{\r\n"a": [1,\r\n]}', /line 3: broken JSON: value expected/],
  ['{\r"a": 1\r"b": 2}', /line 3: broken JSON: comma expected/],
  ['{\n// why\n}', /line 2: broken JSON: invalid comment/],
  ['{\n"a":', /line 2: broken JSON: value expected at the end/],
  ['[]', /must hold one JSON object/],
])('names the fault in %j', async (text, message) => {
  const path = join(folder, 'a.json');
  writeFileSync(path, text);
  await expect(readJsonObject(path, (bytes) => Promise.resolve(String(bytes)))).rejects.toThrow(message);
});
