package faultline.runner;

import faultline.probe.Recorder;
import java.lang.reflect.Modifier;
import java.util.*;
import org.testng.*;

final class TestNg implements TestServer.Framework {
    @Override
    public void run(Class<?> testClass, Selection selection) {
        if (Modifier.isAbstract(testClass.getModifiers())) return;
        TestNG testng = new TestNG(false);
        testng.setVerbose(0);
        testng.setTestClasses(new Class<?>[] {testClass});
        if (!Selection.includedTags().isEmpty()) testng.setGroups(String.join(",", Selection.includedTags()));
        if (!Selection.excludedTags().isEmpty()) testng.setExcludedGroups(String.join(",", Selection.excludedTags()));
        testng.setMethodInterceptor((methods, context) -> wantedOf(methods, selection));
        testng.addListener((ITestNGListener) new Listener());
        testng.run();
    }

    /** A test cannot run without those that it depends on. */
    private static List<IMethodInstance> wantedOf(List<IMethodInstance> all, Selection selection) {
        List<IMethodInstance> wanted = new ArrayList<>(all);
        wanted.removeIf(each -> !selection.wants(selection.className, each.getMethod().getMethodName()));
        boolean hasNeeds = wanted.stream().anyMatch(each -> each.getMethod().getMethodsDependedUpon().length + each.getMethod().getGroupsDependedUpon().length > 0);
        return hasNeeds ? all : wanted;
    }

    private static final class Listener extends TestListenerAdapter {
        private final Map<String, Integer> invocations = new HashMap<>();

        @Override
        public void onTestStart(ITestResult test) {
            String className = test.getTestClass().getName(), method = test.getMethod().getMethodName();
            int number = invocations.merge(method, 1, Integer::sum);
            Recorder.testStarted(className, method, className + "#" + method + "[" + number + "]", test.getParameters().length > 0 ? method + "[" + number + "]" : method);
        }

        @Override public void onTestSuccess(ITestResult test) { end(test, "passed"); }
        @Override public void onTestFailure(ITestResult test) { end(test, "failed"); }
        @Override public void onTestSkipped(ITestResult test) { end(test, "skipped"); }
        @Override public void onTestFailedButWithinSuccessPercentage(ITestResult test) { end(test, "passed"); }
        @Override public void onConfigurationFailure(ITestResult setUp) { Recorder.testEnded("failed", setUp.getThrowable(), null); }

        private void end(ITestResult test, String outcome) {
            if (!Recorder.isInTest()) onTestStart(test);
            Recorder.testEnded(outcome, outcome.equals("failed") ? test.getThrowable() : null, null);
        }
    }
}
