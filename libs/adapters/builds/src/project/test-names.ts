import { InputError } from '@faultline/errors';
import type { TestName } from '../tools/build-model';

const CLASS_NAME = /^[\p{L}\p{N}_$*]+(\.[\p{L}\p{N}_$*]+)*$/u;
const METHOD_NAME = /^[\p{L}\p{N}_$*]+$/u;
/** A comma between parameters or in the name of an invocation separates nothing. */
const ITEM = /(?:\([^)]*\)|\[[^\]]*\]|[^,])+/g;
const startsSmall = (word: string): boolean => /^\p{Ll}/u.test(word);

function split(text: string): [className: string, methods?: string] {
  const [, name, parameters] = /^([^([]*)(?:\(([^)]*)\))?/.exec(text) as (string | undefined)[];
  const [owner, methods, ...rest] = (name ?? '').trim().split(/#|::/);
  if (rest.length > 0) return [text];
  const isFile = /\.(java|class)$/.test(owner);
  const path = owner.replaceAll('\\', '/').replace(/^(.*\/)?src\/\w+\/java\//, '');
  const className = (isFile ? path.replace(/\.\w+$/, '') : path).replaceAll('/', '.');
  if (methods !== undefined || isFile) return [className || '*', methods];
  const words = className.split('.');
  const last = words.pop() ?? '';
  if (words.length === 0 && parameters !== undefined) {
    // JUnit 4 prints `method(org.example.CartTest)`.
    const isOwner = /^[\w.$]*Test[\w$]*$/.test(parameters) && !/\bTest(Info|Reporter)$/.test(parameters);
    return [isOwner ? parameters : '*', last];
  }
  const isMethod =
    parameters !== undefined || (startsSmall(last) && words.some((word) => !startsSmall(word)));
  return isMethod ? [words.join('.'), last] : [className];
}

/** Reads `CLASS[#METHOD]`, `Class.method`, `Class#one+two` and `method()`, with commas between them. */
export function parseTestNames(given: string[]): TestName[] {
  const texts = given
    .flatMap((list) => list.match(ITEM) ?? [])
    .map((text) => text.trim())
    .filter(Boolean);
  if (given.length > 0 && texts.length === 0) throw new InputError('name a test as CLASS or CLASS#METHOD');
  return distinctTests(
    texts.flatMap((text) => {
      const [className, listed] = split(text);
      const methods = listed?.split('+');
      if (!CLASS_NAME.test(className) || methods?.some((method) => !METHOD_NAME.test(method)))
        throw new InputError(`${text}: name a test as CLASS or CLASS#METHOD`);
      return methods?.map((method) => ({ className, method })) ?? [{ className }];
    }),
  );
}

/** A whole class takes in its methods. */
export function distinctTests(tests: TestName[]): TestName[] {
  const whole = new Set(tests.filter(({ method }) => method === undefined).map(({ className }) => className));
  const kept = tests.map(({ className, method }): TestName =>
    whole.has(className) ? { className } : { className, method },
  );
  return [...new Map(kept.map((test) => [`${test.className}#${test.method}`, test])).values()];
}
