const FIX_WORDS =
  /(?<![\p{L}\p{N}_])(fix(e[sd]|ing)?|(bug|hot)fix(es)?|bugs?|defects?|regressions?|crash(es)?|npe|(close|resolve)[sd]?:? +#\d+)(?![\p{L}\p{N}_])/iu;
/** Such as LANG-1234, but not the names of standards. */
const ISSUE_KEY =
  /(?<![\w-])(?!(?:UTF|UCS|SHA|ISO|RFC|JSR|JEP|CP|MD|AES|CRC|HTTP|TLS|IEEE|JAVA|JDK)-\d)[A-Z][A-Z\d]+-\d+\b/;
const REVERT = /^revert\b|^this reverts commit [\da-f]{7}/im;

export const saysFix = (message: string): boolean => FIX_WORDS.test(message) || ISSUE_KEY.test(message);
export const isRevert = (message: string): boolean => REVERT.test(message);

/** Stricter than `saysFix`: a body mentions fixes in passing, and many projects give every commit an issue key. */
export const subjectSaysFix = (message: string): boolean => FIX_WORDS.test(message.split('\n', 1)[0]);
