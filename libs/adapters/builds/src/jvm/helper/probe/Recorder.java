package faultline.probe;

import java.io.*;
import java.util.*;

/** Writes what each test did, as lines of JSON for test-events.ts. What runs between two tests counts for the second. */
public final class Recorder {
    private static final int MAX_TEXT = 20_000;
    private static PrintStream output;
    private static int namesSent;
    private static String className = "", method, id, name;
    /** What a class's set-up ran, which counts for each of its tests. Null until the first starts. */
    private static BitSet setUp;
    private static boolean isWithSites = true, stopsAtFailure, isStopped;
    private static volatile long sinceMs = System.currentTimeMillis();
    /** Given up when memory runs out, so that this can still be told. */
    private static byte[] reserve = new byte[4 << 20];

    public static synchronized void writeTo(OutputStream stream) {
        output = new PrintStream(new BufferedOutputStream(stream));
    }

    public static synchronized void runStarted(boolean withSites, boolean untilFailure) {
        stopsAtFailure = untilFailure;
        isStopped = false;
        isWithSites = withSites;
        classStarted("");
    }

    public static synchronized void classStarted(String testClass) {
        className = testClass;
        method = id = name = null;
        setUp = null;
        sinceMs = System.currentTimeMillis();
    }

    public static synchronized void testStarted(String testClass, String testMethod, String testId, String testName) {
        className = testClass;
        method = testMethod;
        id = testId;
        name = testName;
        if (setUp == null && isWithSites) setUp = sitesHit();
        sinceMs = System.currentTimeMillis();
    }

    public static synchronized boolean isInTest() {
        return id != null;
    }

    public static synchronized boolean isStopped() {
        return isStopped;
    }

    public static long quietMs() {
        return System.currentTimeMillis() - sinceMs;
    }

    /** Ends the current test or, between tests, reports on its class. `ending` is why the JVM cannot go on. */
    public static synchronized void testEnded(String outcome, Throwable failure, String ending) {
        if (ending != null || failure instanceof OutOfMemoryError) reserve = null;
        StringBuilder json = new StringBuilder("{\"outcome\":").append(quoted(outcome));
        json.append(",\"className\":").append(quoted(className)).append(",\"method\":").append(quoted(method));
        json.append(",\"id\":").append(quoted(id)).append(",\"name\":").append(quoted(name));
        json.append(",\"ms\":").append(quietMs()).append(",\"steps\":").append(Probe.step);
        json.append(",\"phases\":").append(Probe.phase).append(",\"ending\":").append(quoted(ending));
        if (isWithSites) appendSites(json, outcome.equals("failed"));
        Probe.reset();
        if (failure != null && !isStopped) appendFailure(json, failure);
        send(json.append('}').toString());
        Probe.reset();
        if (failure != null && ending == null && isTimeout(failure)) Probe.stopRunaways();
        // Not every framework can be told to stop.
        isStopped |= stopsAtFailure && outcome.equals("failed");
        if (isStopped) Probe.refuseSteps();
        method = id = name = null;
        sinceMs = System.currentTimeMillis();
    }

    private static boolean isTimeout(Throwable failure) {
        return failure.getClass().getName().matches(".*Timed?[oO]ut.*") || String.valueOf(failure.getMessage()).contains("timed out");
    }

    private static BitSet sitesHit() {
        BitSet hit = new BitSet();
        long[] rows = Probe.rows;
        int count = namesSent + Probe.namesFrom(namesSent).size();
        for (int site = 0; site < count && site * Probe.WIDTH < rows.length; site++) if (rows[site * Probe.WIDTH] > 0) hit.set(site);
        return hit;
    }

    private static void appendSites(StringBuilder json, boolean withRows) {
        BitSet hit = sitesHit();
        if (setUp != null) hit.or(setUp);
        StringJoiner names = new StringJoiner(","), sites = new StringJoiner(","), rows = new StringJoiner(",");
        for (String added : Probe.namesFrom(namesSent)) {
            names.add(quoted(added));
            namesSent++;
        }
        for (int site = hit.nextSetBit(0); site >= 0; site = hit.nextSetBit(site + 1)) {
            sites.add(Integer.toString(site));
            for (int field = 0; withRows && field < Probe.WIDTH; field++) rows.add(Long.toString(Probe.rows[site * Probe.WIDTH + field]));
        }
        json.append(",\"names\":[").append(names).append("],\"sites\":[").append(sites).append("],\"rows\":[").append(rows).append(']');
    }

    private static void appendFailure(StringBuilder json, Throwable failure) {
        StringWriter trace = new StringWriter();
        String message = failure.getClass().getName();
        try {
            message = failure.toString();
            failure.printStackTrace(new PrintWriter(trace, true));
        } catch (RuntimeException | Error unprintable) {
            trace.write(message);
        }
        // A long message would push the frames out.
        String frames = trace.toString().substring(trace.toString().startsWith(message) ? message.length() : 0);
        json.append(",\"message\":").append(quoted(message)).append(",\"frames\":").append(quoted(frames));
    }

    /** The mark tells our lines from whatever else reaches the stream. */
    public static synchronized void send(String json) {
        output.print("\n\u0001" + json + "\n");
        output.flush();
    }

    public static String quoted(String text) {
        if (text == null) return "null";
        if (text.length() > MAX_TEXT) text = text.substring(0, MAX_TEXT / 2) + "\n...\n" + text.substring(text.length() - MAX_TEXT / 2);
        StringBuilder json = new StringBuilder("\"");
        for (char each : text.toCharArray())
            if (each < ' ' || each > '~' || each == '"' || each == '\\') json.append("\\u").append(Integer.toHexString(each | 0x10000).substring(1));
            else json.append(each);
        return json.append('"').toString();
    }
}
