package faultline.probe;

import java.io.*;
import java.lang.instrument.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;

/** Starts the instrumenter, in a class loader of its own, so that our ASM never meets the project's. */
public final class Agent {
    private static Map<String, List<String>> settings;
    private static boolean isInTestMethod;
    /** Its classes get no probes, and so run at full speed. */
    public static volatile ClassLoader bareLoader;
    /** `CLASS#METHOD`, if that class is to be loaded without its other tests. */
    public static volatile String onlyTest;

    public static void premain(String settingsFile, Instrumentation instrumentation) throws Exception {
        settings = fieldsOf(new String(Files.readAllBytes(Paths.get(settingsFile)), "US-ASCII"));
        List<URL> tools = new ArrayList<>();
        for (String path : setting("tool")) tools.add(new File(path).toURI().toURL());
        Class<?> instrumenter = new URLClassLoader(tools.toArray(new URL[0]), null).loadClass("faultline.instrument.Instrumenter");
        instrumentation.addTransformer((ClassFileTransformer) instrumenter.getConstructor().newInstance());
        for (String folder : setting("record")) {
            Recorder.writeTo(new FileOutputStream(File.createTempFile("tests", ".jsonl", new File(folder))));
            Runtime.getRuntime().addShutdownHook(new Thread(Agent::endUnfinishedTest));
        }
    }

    public static List<String> setting(String name) {
        return settings.getOrDefault(name, Collections.emptyList());
    }

    /** Reads `name=value&name=value`, as in a URL. A name may repeat. */
    public static Map<String, List<String>> fieldsOf(String line) throws IOException {
        Map<String, List<String>> fields = new HashMap<>();
        for (String field : line.split("&")) {
            String[] parts = field.split("=", 2);
            fields.computeIfAbsent(parts[0], name -> new ArrayList<>()).add(URLDecoder.decode(parts[1], "UTF-8"));
        }
        return fields;
    }

    /** Under a build tool no framework tells us of tests, so test methods call this, and the next one. */
    public static synchronized void testMethodEntered(Object test, String method) {
        endUnfinishedTest();
        Recorder.testStarted(test.getClass().getName(), method, method, method);
        isInTestMethod = true;
    }

    public static synchronized void testMethodReturned() {
        if (isInTestMethod) Recorder.testEnded("passed", null, null);
        isInTestMethod = false;
    }

    private static synchronized void endUnfinishedTest() {
        if (isInTestMethod) Recorder.testEnded("failed", null, null);
        isInTestMethod = false;
    }
}
