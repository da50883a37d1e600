import { JavaParser } from '@faultline/java';
import { expect, it } from 'vitest';
import { commentFinder } from './comments';

const parser = await JavaParser.load();
function commentsIn(members) {
  const unit = parser.parseFile(`/*above*/\nclass A { ${members} }\n/*below*/`);
  return unit.functions.map(commentFinder(unit)).map((found) => found.map(({ text }) => text).join(''));
}

it("gives a function its lines' comments, and only its own on a crowded line", () => {
  const member = 'void f() { /*in*/ x++; } /*out*/ ';
  expect(commentsIn(member)).toEqual(['/*in*//*out*/']);
  expect(commentsIn(member.repeat(50))).toEqual(Array(50).fill('/*in*/'));
});
