// The one rule for what a fix's message looks like, for mining, backtests and the history of a scan.

const wordsOf = (...patterns: string[]): RegExp =>
  new RegExp(
    String.raw`(?<![\p{sc=Latin}\p{sc=Cyrillic}\p{N}])(${patterns.join('|')})(?![\p{sc=Latin}\p{sc=Cyrillic}])`,
    'giu',
  );

const FIX_WORDS = wordsOf(
  String.raw`fix(e[sd]|ing)?|(bug|hot)fix(es|ed)?|bugs?|defects?|regressions?|crash(es)?|npe|(close|resolve)[sd]?:? +#\d+`,
  // German and Dutch
  String.raw`beh(oben|eben?|ebt)|fehler(behebung|korrektur)|korrigier\p{L}*|korrektur|gefix[te]d?|reparier\p{L}*|opgelost`,
  // French, Spanish, Portuguese and Italian
  String.raw`corrig\p{L}+|correctifs?|correction (du?|de|des)|correcci[oó]n(es)?|corre[cç]([aã]o|[oõ]es)|arregl\p{L}+|solucion(a|ad[oa]|ar)|consert\p{L}+|corrett[oa]|correzion[ei]|corregg\p{L}+|risolt[oa]|bogue`,
  // Polish, Czech, Turkish, Indonesian and Vietnamese
  String.raw`napraw\p{L}+|popraw(ka|ki|ion\p{L}+)|oprav(a|en\p{L}*)|düzelt\p{L}*|perbaik(i|an)|sửa lỗi`,
  // Russian and Ukrainian
  String.raw`исправ\p{L}+|(по)?фикс(ил\p{L}*|ы)?|почини\p{L}+|баг(а|и|ов|фикс)?|виправ\p{L}+`,
);
/** Chinese, Japanese and Korean, in which no space need set a word apart. */
const FIX_CHARACTERS =
  /修[复復正]|解[决決].*(问题|問題|异常|错误)|不具合|バグ|버그|(오류|에러|문제).{0,3}(수정|해결)/;
const LOOK_ALIKES = wordsOf(
  String.raw`fixed[- _](size|length|width|height|rate|delay|point|interval|window|thread|number|set|list|position|order|seed|precision|capacity|array|buffer|amount|price)d?s?(?! (bug|calculation|check|computation|of the|when|in|for|issue|error))`,
  String.raw`(an?|with|to|uses?|using|of|for|the|is|are) fixed(?! (by|in|now|#))`,
  'fixed-\\p{L}+',
  '(find|spot)[- ]?bugs',
  'bugs? (report|tracker|template)s?',
  'regression tests?',
  '(linear|logistic) regression',
  'crash (report|log)\\p{L}*',
  String.raw`fix(e[sd]|ing)?:? +(some |the |an? )?(javadocs?|checkstyle|code ?style|formatting|indentation|lint|sonar|(compiler )?warnings?)`,
);
/** Such as LANG-1234, but not the names of standards, licences and algorithms. */
const ISSUE_KEY =
  /(?<![\w-])(?!(?:UTF|UCS|SHA|ISO|IEC|RFC|JSR|JEP|JLS|PEP|CP|MD|AES|DES|RSA|PKCS|FIPS|CRC|HTTP|TLS|SSL|IEEE|ECMA|ASCII|BASE|LATIN|WINDOWS|EPSG|WGS|SQL|JAVA|JDK|JRE|API|[AL]?GPL|[EM]PL|EUPL|BSD|MIT|CDDL|APACHE|ASL|AL|CC0?|OFL|COVID|RC|UTC|GMT|V)-\d)[A-Z][A-Z\d]+-\d+(?![\w]|\.\d)/;
/** Many projects give every commit an issue key. Its first word then tells a fix from other work. */
const OTHER_WORK =
  /^[\s\p{P}]*(add|introduc|implement|support|feat|upgrad|bump|refactor|migrat|deprecat|doc|javadoc|test|chore|releas|prepar)(e|s|es|e?d|ing|ure|up|ument)?\b/iu;
/** A body mentions fixes in passing, so only a sentence that announces one counts. */
const BODY_ANNOUNCES =
  /(^|[.!] +)(this (commit |change |patch |pr )?)?(fix(e[sd])?|(bug|hot)fix)\b|(^|\s)(fix|close|resolve)(e?[sd])?:? +(#\d|https?:)/im;
const REVERT = /^revert(ed|s|ing)?\b(?! (back )?to\b)/i;

/** Of a merge: what came in, and the title that forges put under it. What it was merged into says nothing. */
function subjectOf(message: string): string {
  const [subject, ...body] = message.trim().split(/\s*\n\s*/);
  if (!/^merged?\b/i.test(subject)) return subject;
  if (/^merge (remote-tracking )?branch '(\S+\/)?(main|master|develop|trunk)'/i.test(subject)) return '';
  if (/^merge branch '[^']*' of /i.test(subject)) return '';
  return `${subject.replace(/ into \S+$/, '')}\n${body[0] ?? ''}`;
}

const withoutLookAlikes = (text: string): string => text.normalize('NFC').replace(LOOK_ALIKES, '~');

export function saysFix(message: string): boolean {
  const subject = withoutLookAlikes(subjectOf(message));
  if (subject.search(FIX_WORDS) >= 0 || FIX_CHARACTERS.test(subject)) return true;
  const title = subject.split('\n').findLast(Boolean) ?? '';
  if (OTHER_WORK.test(title.replace(ISSUE_KEY, ''))) return false;
  return ISSUE_KEY.test(subject) || (subject !== '' && BODY_ANNOUNCES.test(withoutLookAlikes(message)));
}

/** The commit undoes another, and does not merely speak of reverting. */
export const isRevert = (message: string): boolean =>
  /^this reverts commit [\da-f]{7}/im.test(message) ||
  subjectOf(message)
    .split('\n')
    .some((line) => REVERT.test(line));

export const isFix = (message: string): boolean => saysFix(message) && !isRevert(message);
