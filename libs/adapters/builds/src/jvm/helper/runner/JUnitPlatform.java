package faultline.runner;

import static org.junit.platform.engine.discovery.DiscoverySelectors.*;

import faultline.probe.Recorder;
import java.lang.reflect.Method;
import java.util.*;
import org.junit.platform.commons.support.*;
import org.junit.platform.engine.*;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.*;
import org.junit.platform.launcher.core.*;

/** JUnit 5 and 6, and whatever else has an engine for their platform. */
final class JUnitPlatform implements TestServer.Framework {
    private Launcher launcher;

    @Override
    public void run(Class<?> testClass, Selection selection) {
        if (launcher == null) launcher = LauncherFactory.create();
        PostDiscoveryFilter wanted = test -> {
            MethodSource source = methodOf(test.getSource());
            return FilterResult.includedIf(source == null ? selection.isWhole || !test.isTest() : selection.wants(source.getClassName(), source.getMethodName()));
        };
        LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request()
                .selectors(selectorsOf(testClass, selection))
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "false");
        if (selection.id == null) request.filters(wanted);
        if (!Selection.includedTags().isEmpty()) request.filters(TagFilter.includeTags(Selection.includedTags()));
        if (!Selection.excludedTags().isEmpty()) request.filters(TagFilter.excludeTags(Selection.excludedTags()));
        launcher.execute(request.build(), new Listener(selection.className));
    }

    /** Naming methods is much quicker than filtering a large class. */
    private static List<DiscoverySelector> selectorsOf(Class<?> testClass, Selection selection) {
        if (selection.id != null) return Collections.singletonList(selectUniqueId(selection.id));
        List<DiscoverySelector> selectors = new ArrayList<>();
        Set<String> missing = new HashSet<>(selection.methods);
        if (!selection.isWhole)
            for (Method method : ReflectionSupport.findMethods(testClass, each -> selection.methods.contains(each.getName()), HierarchyTraversalMode.BOTTOM_UP)) {
                selectors.add(selectMethod(testClass, method));
                missing.remove(method.getName());
            }
        return selection.isWhole || !missing.isEmpty() ? Collections.singletonList(selectClass(testClass)) : selectors;
    }

    private static MethodSource methodOf(Optional<TestSource> source) {
        return source.filter(MethodSource.class::isInstance).map(MethodSource.class::cast).orElse(null);
    }

    private static final class Listener implements TestExecutionListener {
        private final String className;
        private TestPlan plan;

        Listener(String className) {
            this.className = className;
        }

        @Override
        public void testPlanExecutionStarted(TestPlan started) {
            plan = started;
        }

        @Override
        public void executionStarted(TestIdentifier test) {
            if (test.isTest()) announce(test);
        }

        @Override
        public void executionSkipped(TestIdentifier test, String reason) {
            announce(test);
            Recorder.testEnded("skipped", null, null);
        }

        @Override
        public void executionFinished(TestIdentifier test, TestExecutionResult result) {
            boolean hasFailed = result.getStatus() == TestExecutionResult.Status.FAILED;
            if (!test.isTest() && !hasFailed) return;
            if (!test.isTest()) announce(test);
            if (hasFailed) Recorder.testEnded("failed", result.getThrowable().orElse(null), null);
            else Recorder.testEnded(result.getStatus() == TestExecutionResult.Status.SUCCESSFUL ? "passed" : "skipped", null, null);
        }

        private void announce(TestIdentifier test) {
            MethodSource source = null;
            // A dynamic test belongs to the method that made it.
            for (TestIdentifier each = test; each != null && source == null; each = plan.getParent(each).orElse(null)) source = methodOf(each.getSource());
            if (source == null) Recorder.testStarted(className, null, test.getUniqueId(), test.getDisplayName());
            else Recorder.testStarted(source.getClassName(), source.getMethodName(), test.getUniqueId(), test.getDisplayName());
        }
    }
}
