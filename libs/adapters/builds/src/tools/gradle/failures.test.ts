import { expect, it } from 'vitest';
import { failureOf } from './failures';

const wentWrong = (account) =>
  `FAILURE: Build failed.\n\n* What went wrong:\n${account}\n\n* Try:\n> Run with --info`;

it.each([
  [
    '/shop/src/A.java:2: error: cannot find symbol\n int x = y;\n         ^\n  symbol:   variable y\n/shop/src/B.java:1: error: other',
    'the code does not compile: src/A.java:2: cannot find symbol (symbol: variable y)',
  ],
  [
    'ERROR: JAVA_HOME is set to an invalid directory: /none\n',
    'Gradle found no JDK for this build: JAVA_HOME is set to an invalid directory: /none',
  ],
  [
    wentWrong('Could not resolve.\n   > Cannot find a Java installation matching: {languageVersion=13}.'),
    'Gradle found no JDK for this build: Cannot find a Java installation matching: {languageVersion=13}.',
  ],
  [
    'Exception in thread "main" java.net.UnknownHostException: example.org\n\tat org.gradle.wrapper.GradleWrapperMain.main(GradleWrapperMain.java:63)',
    'the wrapper /shop/gradlew could not download or start Gradle: java.net.UnknownHostException: example.org',
  ],
  [wentWrong('SDK location not found.'), 'Android builds are not supported: SDK location not found.'],
  ["Unknown command-line option '--no-watch-fs'.", 'Gradle 6.8 or later is needed'],
  [
    `* Where:\nBuild file '/shop/build.gradle' line: 3\n\n${wentWrong('A problem occurred.\n> No such property: x')}`,
    "Gradle failed in /shop: A problem occurred. No such property: x (Build file '/shop/build.gradle' line: 3)",
  ],
])('names the cause of %j', (output, message) => {
  expect(failureOf({ tool: 'gradle', root: '/shop', program: '/shop/gradlew' }, output).message).toBe(
    message,
  );
});
