/* eslint-disable no-control-regex */
/** Jenkins hides notes in its stored logs. GitHub's command line spells the escape character out. */
const JENKINS_NOTE = /\x1b\[8mha:[^\x1b]*\x1b\[0m/g;
const COLOUR = /(?:\x1b|\^\[)\[[\d;?]*[A-Za-z]/g;
/* eslint-enable no-control-regex */

const TIME = String.raw`(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?`;
/** Each takes one space with it, so that the trace's own indentation stays. */
const PREFIXES = [
  // `gh run view --log` puts the job and the step first.
  String.raw`(?:[^\t]+\t[^\t]+\t\uFEFF?(?=\d{4}-))?(?:${TIME}|\[${TIME}\]:?)(?: |$)`,
  String.raw`##\[\w+\]`,
  // Docker's builds, and Compose's services.
  String.raw`#\d+ \d+\.\d+ `,
  String.raw`[\w.-]+ +\| `,
  // Maven's levels, Ant's tasks and Jenkins' parallel branches.
  String.raw` *\[[\w .-]+\](?: |$)`,
  '> ',
];
const PREFIX = new RegExp(`^\\uFEFF?(?:${PREFIXES.join('|')})*`);

/** No frame is nearly so long, and a log can hold a whole document on one line. */
const MAX_COLUMNS = 2000;
/** A trace inside a JSON log's string. */
const ESCAPED_FRAME = /\\n\\tat /;

const unescaped = (line: string): string[] =>
  line
    .replaceAll('\\t', '\t')
    .split(/(?:\\r)?\\n/)
    .with(
      0,
      line.slice(line.lastIndexOf('":"', line.search(ESCAPED_FRAME)) + 1).replace(/^:"|(?:\\r)?\\n.*/g, ''),
    );

/** The lines of a log as the program wrote them, without what CI and build tools put around them. */
export function logLines(log: string): string[] {
  return log
    .split(/\r*\n|\r/)
    .flatMap((line) => (ESCAPED_FRAME.test(line) ? unescaped(line) : line))
    .map((line) =>
      line
        .replace(JENKINS_NOTE, '')
        .slice(0, MAX_COLUMNS)
        .replace(COLOUR, '')
        .replaceAll('\u00a0', ' ')
        .replace(PREFIX, '')
        .trimEnd(),
    );
}
