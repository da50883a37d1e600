/** Splits a line as Surefire does: quotes of either kind group words, and a backslash is just a character. */
export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The reverse of `splitArguments`. */
export function joinArguments(args: string[]): string {
  return args.map((argument) => `"${argument.replaceAll('"', `"'"'"`)}"`).join(' ');
}

const MODULE_OPTION =
  /^(--add-(?:opens|exports|reads|modules)|--(?:patch-module|module-path|limit-modules|enable-native-access|module-version)|-p)(?:=(.*))?$/s;
const JDK_MODULE = /^(java\.|jdk\.|ALL-(SYSTEM|DEFAULT)$)/;

/** Options of java or javac, for code that has moved from the module path to the class path. */
export function forClassPath(args: string[]): string[] {
  const kept: string[] = [];
  const rest = [...args];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    const [, option, attached] = MODULE_OPTION.exec(argument) ?? [];
    if (option === undefined) kept.push(argument);
    else kept.push(...moduleOption(option, attached ?? rest.shift() ?? ''));
  }
  return kept;
}

function moduleOption(option: string, value: string): string[] {
  if (option === '--enable-native-access') return [`${option}=ALL-UNNAMED`];
  if (option === '--add-opens' || option === '--add-exports') {
    return JDK_MODULE.test(value) ? [`${option}=${value.split('=')[0]}=ALL-UNNAMED`] : [];
  }
  const modules = option === '--add-modules' ? value.split(',').filter((name) => JDK_MODULE.test(name)) : [];
  return modules.length > 0 ? [`${option}=${modules.join(',')}`] : [];
}
