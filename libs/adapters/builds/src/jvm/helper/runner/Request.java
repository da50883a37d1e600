package faultline.runner;

import faultline.probe.Agent;
import java.io.IOException;
import java.util.*;

/** One line of test-jvm.ts. */
final class Request {
    private final Map<String, List<String>> fields;

    Request(String line) throws IOException {
        fields = Agent.fieldsOf(line);
    }

    List<String> all(String name) {
        return fields.getOrDefault(name, Collections.emptyList());
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    String text(String name) {
        return has(name) ? all(name).get(0) : null;
    }

    long number(String name, long usual) {
        return has(name) ? Long.parseLong(text(name)) : usual;
    }

    /** Classes that stand in for the project's own, by name. */
    Map<String, byte[]> classes() {
        Map<String, byte[]> classes = new HashMap<>();
        for (String each : all("class")) classes.put(each.split(" ")[0], Base64.getDecoder().decode(each.split(" ")[1]));
        return classes;
    }

    /** One for each class, in the order given. */
    Collection<Selection> selections() {
        Map<String, Selection> byClass = new LinkedHashMap<>();
        Set<String> skipped = new HashSet<>(all("skip"));
        for (String test : all("test")) {
            String[] parts = test.split("#", 2);
            Selection selection = byClass.computeIfAbsent(parts[0], name -> new Selection(name, skipped, text("id")));
            if (parts.length > 1) selection.methods.add(parts[1]);
            else selection.isWhole = true;
        }
        return byClass.values();
    }
}
