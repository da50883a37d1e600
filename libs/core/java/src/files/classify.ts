const TEST_FOLDER = /(^|\/)(tests?|testsuite|javatests|src\/(it|test[A-Z]\w*|\w+Test))\//;
const TEST_NAME = /(^|\/)(Test[A-Z]\w*|\w*[a-z\d]IT|\w*(Tests?|TestCase))\.java$/;

/** By Maven's, Gradle's and JUnit's conventions. The path is relative, with forward slashes. */
export function isTestPath(path: string): boolean {
  const [before] = path.split(/(?<=^|\/)src\/main\//);
  return TEST_FOLDER.test(before) || (before === path && TEST_NAME.test(path));
}
