package faultline.runner;

import faultline.probe.Agent;
import java.util.*;

/** The tests to run of one class. */
final class Selection {
    final String className;
    final Set<String> methods = new LinkedHashSet<>();
    boolean isWhole;
    /** The framework's own name for one invocation, or null. A framework that cannot pick one runs them all. */
    final String id;
    private final Set<String> skipped;

    Selection(String className, Set<String> skipped, String id) {
        this.className = className;
        this.skipped = skipped;
        this.id = id;
    }

    boolean wants(String testClass, String method) {
        return (isWhole || methods.contains(method)) && !skipped.contains(testClass + "#" + method);
    }

    static List<String> includedTags() {
        return Agent.setting("includedTag");
    }

    static List<String> excludedTags() {
        return Agent.setting("excludedTag");
    }
}
