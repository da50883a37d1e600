package faultline.runner;

import faultline.probe.*;
import java.io.*;
import java.util.*;
import java.util.concurrent.*;

/** Runs tests for test-jvm.ts. A request is a line on the input. It ends when its input does, whatever a test is doing. */
public final class TestServer {
    /** One for each test framework. Only the project's own is compiled. */
    interface Framework {
        void run(Class<?> testClass, Selection selection) throws Throwable;
    }

    private static volatile long timeoutMs = Long.MAX_VALUE;
    private static ClassLoader loader = ClassLoader.getSystemClassLoader();
    private static Map<String, byte[]> patched;

    public static void main(String[] args) throws Exception {
        Recorder.writeTo(new FileOutputStream(FileDescriptor.out));
        Framework framework = (Framework) Class.forName("faultline.runner." + args[0]).getDeclaredConstructor().newInstance();
        BlockingQueue<String> requests = readRequests();
        System.setIn(new ByteArrayInputStream(new byte[0]));
        watchForHangs(Thread.currentThread());
        Runtime.getRuntime().addShutdownHook(new Thread(TestServer::reportExit));
        for (;;) {
            Recorder.send("{\"isDone\":true}");
            // A test may have left its thread interrupted.
            Thread.interrupted();
            run(framework, new Request(requests.take()));
        }
    }

    private static void run(Framework framework, Request request) throws IOException {
        silence();
        if (request.has("isPatched") && !request.has("hasClasses")) patched = request.classes();
        boolean lacksTests = Agent.onlyTest != null && !request.all("test").equals(Collections.singletonList(Agent.onlyTest));
        if (request.has("newLoader") || lacksTests) {
            Agent.onlyTest = request.has("isAlone") ? request.text("test") : null;
            loader = new ProjectLoader(request.has("isPatched") ? patched : Collections.emptyMap());
            Agent.bareLoader = request.has("withoutProbes") ? loader : null;
        }
        Probe.variant = (int) request.number("variant", 0);
        Thread.currentThread().setContextClassLoader(loader);
        Probe.configure(request.number("maxSteps", Long.MAX_VALUE), request.text("flip"), request.number("from", 0), request.number("to", 0));
        Recorder.runStarted(request.has("withSites"), request.has("stopsAtFailure"));
        timeoutMs = request.number("timeoutMs", Long.MAX_VALUE);
        for (Selection selection : request.selections()) {
            if (Recorder.isStopped()) break;
            Recorder.classStarted(selection.className);
            try {
                framework.run(Class.forName(selection.className, false, loader), selection);
            } catch (OutOfMemoryError failure) {
                end("ran out of memory", failure);
            } catch (Throwable failure) {
                Recorder.testEnded("failed", failure, null);
            }
        }
        timeoutMs = Long.MAX_VALUE;
    }

    private static void silence() {
        for (boolean isOut : new boolean[] {true, false}) {
            PrintStream nowhere = new PrintStream(new OutputStream() {
                @Override public void write(int ignored) {}
                @Override public void write(byte[] bytes, int from, int length) {}
            });
            if (isOut) System.setOut(nowhere);
            else System.setErr(nowhere);
        }
    }

    private static BlockingQueue<String> readRequests() {
        BlockingQueue<String> requests = new LinkedBlockingQueue<>();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        inBackground(() -> {
            try {
                for (String line; (line = input.readLine()) != null; ) requests.add(line);
            } finally {
                Runtime.getRuntime().halt(0);
            }
            return null;
        });
        return requests;
    }

    private static void watchForHangs(Thread tests) {
        inBackground(() -> {
            for (;;) {
                try {
                    Thread.sleep(20);
                } catch (InterruptedException byATest) {
                    continue;
                }
                if (Recorder.quietMs() > timeoutMs) end("hung", stuckAt("the test did not end in " + timeoutMs / 1000.0 + " s", tests.getStackTrace()));
            }
        });
    }

    private static void reportExit() {
        for (StackTraceElement[] frames : Thread.getAllStackTraces().values())
            for (StackTraceElement frame : frames)
                if (frame.getClassName().equals("java.lang.Runtime") && frame.getMethodName().equals("exit"))
                    end("exited", stuckAt("the test ended the JVM", frames));
    }

    private static Throwable stuckAt(String message, StackTraceElement[] frames) {
        Throwable failure = new Throwable() {
            @Override public String toString() { return message; }
        };
        failure.setStackTrace(Arrays.stream(frames).filter(frame -> !frame.getClassName().startsWith("faultline.")).toArray(StackTraceElement[]::new));
        return failure;
    }

    private static void end(String ending, Throwable failure) {
        try {
            Recorder.testEnded("failed", failure, ending);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }

    private static void inBackground(Callable<Void> work) {
        Thread thread = new Thread(new FutureTask<>(work), "faultline");
        thread.setDaemon(true);
        thread.start();
    }
}
