package faultline.runner;

import faultline.probe.Recorder;
import java.lang.annotation.Annotation;
import java.lang.reflect.*;
import java.util.*;
import org.junit.runner.*;
import org.junit.runner.manipulation.*;
import org.junit.runner.notification.*;

/** JUnit 4, which also runs tests in the style of JUnit 3. */
final class JUnit4 implements TestServer.Framework {
    @Override
    public void run(Class<?> testClass, Selection selection) {
        if (!holdsTests(testClass)) return;
        Runner runner = org.junit.runner.Request.aClass(testClass).getRunner();
        try {
            new Filter() {
                @Override
                public boolean shouldRun(Description test) {
                    if (!test.isTest()) return test.getChildren().stream().anyMatch(this::shouldRun);
                    if (selection.id != null) return selection.id.equals(test.getDisplayName());
                    return "initializationError".equals(methodOf(test)) || selection.wants(test.getClassName(), methodOf(test)) && isInCategories(test);
                }

                @Override
                public String describe() {
                    return "the chosen tests";
                }
            }.apply(runner);
        } catch (NoTestsRemainException none) {
            return;
        }
        RunNotifier notifier = new RunNotifier();
        notifier.addListener(new Listener());
        runner.run(notifier);
    }

    private static boolean holdsTests(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers())) return false;
        if (type.isAnnotationPresent(RunWith.class) || junit.framework.Test.class.isAssignableFrom(type)) return true;
        return Arrays.stream(type.getMethods()).anyMatch(method -> method.isAnnotationPresent(org.junit.Test.class) || method.getName().equals("suite"));
    }

    /** Without the `[0]` or `(…)` of an invocation. */
    private static String methodOf(Description test) {
        return test.getMethodName() == null ? null : test.getMethodName().replaceFirst("(?s)[\\[(].*", "");
    }

    private static boolean isInCategories(Description test) {
        List<Annotation> annotations = new ArrayList<>(test.getAnnotations());
        if (test.getTestClass() != null) annotations.addAll(Arrays.asList(test.getTestClass().getAnnotations()));
        // Read as text, since early versions lack the annotation's class.
        String categories = annotations.stream().map(Object::toString).filter(text -> text.contains(".categories.Category(")).reduce("", String::concat).replace('$', '.');
        java.util.function.Predicate<String> applies = tag -> categories.matches(".*\\b\\Q" + tag.replace('$', '.') + "\\E\\b.*");
        return Selection.excludedTags().stream().noneMatch(applies) && (Selection.includedTags().isEmpty() || Selection.includedTags().stream().anyMatch(applies));
    }

    private static final class Listener extends RunListener {
        @Override
        public void testStarted(Description test) {
            Recorder.testStarted(test.getClassName(), methodOf(test), test.getDisplayName(), test.getMethodName());
        }

        @Override
        public void testFailure(Failure failure) {
            // A test can fail twice, as when its tear-down does, and a class can fail outside any test.
            if (Recorder.isInTest() || failure.getDescription().getMethodName() == null) Recorder.testEnded("failed", failure.getException(), null);
        }

        public void testAssumptionFailure(Failure failure) {
            Recorder.testEnded("skipped", null, null);
        }

        @Override
        public void testIgnored(Description test) {
            testStarted(test);
            Recorder.testEnded("skipped", null, null);
        }

        @Override
        public void testFinished(Description test) {
            if (Recorder.isInTest()) Recorder.testEnded("passed", null, null);
        }
    }
}
