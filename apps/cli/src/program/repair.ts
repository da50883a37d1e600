import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, addReaderOptions, lazily, wholeNumber } from './options';

export function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds above 0.');
}

export function addSuggest(program: Command): void {
  const suggest = addCommand(program, 'suggest [place]', {
    summary: 'guess fixes for FILE:LINE, FILE:FROM-TO or FILE:FUNCTION, and try them',
    example: "suggest src/main/java/Invoice.java:42 --check 'mvn -q test -Dtest=InvoiceTest'",
    formats: ['text', 'json', 'patch'],
  })
    .option('--top <n>', 'how many suggestions', wholeNumber(1), 5)
    .option('--compile', 'keep only those that javac accepts')
    .option('--classpath <path>', "for javac (default: the build's, if known, and CLASSPATH)")
    .option('--build', 'ask Maven or Gradle for the class path and its names, which compiles the project')
    .option(
      '--check <command>',
      'keep only those that make this failing command pass, in a copy of the project',
    )
    .option('--root <folder>', "what to copy (default: the file's repository or build)")
    .option('--timeout <seconds>', 'for each run of the command (default: 60)', seconds)
    .option('--max-time <seconds>', 'for all runs (default: 600)', seconds)
    .option('--tries <n>', 'how many candidates to run it on, at most (default: 300)', wholeNumber(1))
    .option('--apply <n>', 'write the suggestion of this number to the file', wholeNumber(1))
    .addOption(
      new Option('--pick <n>', 'the suggestion that a patch holds (default: 1)')
        .argParser(wholeNumber(1))
        .conflicts('apply'),
    )
    .addOption(
      new Option(
        '--data <file>',
        "instead of a place: each record's first buggy line, as JSON Lines; - for standard input",
      ).conflicts(['compile', 'check', 'apply']),
    )
    .option('--model <model>', 'a language model, named as for scan (default: bundled-language)')
    .option('--ranker <file>', 'order the candidates by this ranker (default: the bundled one)')
    .option('--server <address>', 'get the candidates from this inference service');
  addReaderOptions(suggest).action(lazily(async () => (await import('../commands/suggest')).suggest));
}
