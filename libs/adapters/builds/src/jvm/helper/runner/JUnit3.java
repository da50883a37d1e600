package faultline.runner;

import faultline.probe.Recorder;
import java.lang.reflect.Modifier;
import java.util.*;
import junit.framework.*;

final class JUnit3 implements TestServer.Framework {
    @Override
    public void run(Class<?> testClass, Selection selection) throws ReflectiveOperationException {
        if (Modifier.isAbstract(testClass.getModifiers())) return;
        TestResult result = new TestResult() {
            @Override
            protected void run(TestCase test) {
                if (!selection.wants(test.getClass().getName(), test.getName())) return;
                Recorder.testStarted(test.getClass().getName(), test.getName(), test.toString(), test.getName());
                super.run(test);
                if (Recorder.isInTest()) Recorder.testEnded("passed", null, null);
            }

            @Override
            public void addError(Test test, Throwable failure) {
                Recorder.testEnded("failed", failure, null);
            }

            @Override
            public void addFailure(Test test, AssertionFailedError failure) {
                addError(test, failure);
            }
        };
        if (Arrays.stream(testClass.getMethods()).anyMatch(method -> method.getName().equals("suite") && Modifier.isStatic(method.getModifiers())))
            ((Test) testClass.getMethod("suite").invoke(null)).run(result);
        else if (TestCase.class.isAssignableFrom(testClass)) new TestSuite(testClass.asSubclass(TestCase.class)).run(result);
    }
}
