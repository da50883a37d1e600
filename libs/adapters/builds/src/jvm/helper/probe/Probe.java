package faultline.probe;

import java.util.*;

/**
 * What instrumented code calls. It is on the boot class path, so that every class loader sees it. A site is a line, or one
 * outcome of a conditional jump. A phase is a stretch of main code between two lines of test code.
 * Threads may race here: that can miscount, but a lock would change how the tests behave.
 */
public final class Probe {
    /** The fields of a site's row in {@link #rows}. */
    static final int COUNT = 0, COUNT_BEFORE_PHASE = 1, FIRST_PHASE = 2, LAST_PHASE = 3, LAST_STEP = 4, WIDTH = 5;

    /** Ends a test that has run far longer than it should. */
    public static final class StepLimit extends Error {
        StepLimit() {
            super("it ran far longer than on the unchanged code", null, false, false);
        }
    }

    /** Which copy of a patched method runs. 0 is the method as it was. */
    public static int variant;
    private static final Map<String, Integer> IDS = new HashMap<>();
    private static final List<String> NAMES = new ArrayList<>();
    static long[] rows = new long[WIDTH << 16];
    static long step;
    static long phase;
    private static boolean isInTestCode;
    private static volatile boolean isStoppingRunaways;
    private static long allowedSteps = Long.MAX_VALUE, limit = Long.MAX_VALUE;
    private static int flipped = -1;
    private static long flippedFrom, flippedTo;

    /** A jump has two sites in a row: not taken, and taken. */
    public static synchronized int siteOf(String name, int outcomes) {
        Integer known = IDS.get(name);
        if (known != null) return known;
        int id = NAMES.size();
        IDS.put(name, id);
        for (int outcome = 0; outcome < outcomes; outcome++) NAMES.add(outcomes == 1 ? name : name + ":" + outcome);
        if (NAMES.size() * WIDTH > rows.length) rows = Arrays.copyOf(rows, 2 * rows.length);
        return id;
    }

    static synchronized List<String> namesFrom(int first) {
        return new ArrayList<>(NAMES.subList(first, NAMES.size()));
    }

    static synchronized void reset() {
        Arrays.fill(rows, 0, NAMES.size() * WIDTH, 0);
        step = phase = 0;
        limit = allowedSteps;
    }

    /** Reverses the evaluations `from` to `to`, counted from 1 in each test, of one jump. Null reverses none. */
    public static void configure(long maxSteps, String jump, long from, long to) {
        allowedSteps = maxSteps;
        flipped = jump == null ? -1 : siteOf(jump, 2);
        flippedFrom = from;
        flippedTo = to;
        reset();
    }

    /** Makes every later test of this run end at its first line. */
    static void refuseSteps() {
        allowedSteps = limit = 0;
    }

    /** A framework's own timeout only interrupts a test's thread, which would run on and count for later tests. */
    static void stopRunaways() {
        isStoppingRunaways = true;
        limit = 0;
        java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
        reset();
        isStoppingRunaways = false;
    }

    public static void line(int id) {
        if (isInTestCode) phase++;
        isInTestCode = false;
        hit(id);
    }

    public static void testLine(int id) {
        isInTestCode = true;
        hit(id);
    }

    private static void hit(int id) {
        long[] all = rows;
        int row = id * WIDTH;
        long before = all[row + COUNT]++;
        if (before == 0) all[row + FIRST_PHASE] = phase;
        if (all[row + LAST_PHASE] != phase) all[row + COUNT_BEFORE_PHASE] = before;
        all[row + LAST_PHASE] = phase;
        all[row + LAST_STEP] = ++step;
        if (step <= limit || isStoppingRunaways && !Thread.currentThread().isInterrupted()) return;
        // The handler of a synchronized block covers itself, so it must be let through.
        limit = step + 100;
        throw new StepLimit();
    }

    /** `test` is 0 to 5 for ==, !=, <, >=, > and <=, as the JVM orders its jumps. */
    public static boolean compare(int a, int b, int test, int id) {
        return jump(test < 2 ? a == b : test < 4 ? a < b : a > b, test, id);
    }

    public static boolean compare(Object a, Object b, int test, int id) {
        return jump(a == b, test, id);
    }

    private static boolean jump(boolean holds, int test, int id) {
        boolean isTaken = holds == (test % 2 == 0);
        hit(isTaken ? id + 1 : id);
        if (id != flipped) return isTaken;
        long evaluation = rows[id * WIDTH + COUNT] + rows[(id + 1) * WIDTH + COUNT];
        return isTaken != (evaluation >= flippedFrom && evaluation <= flippedTo);
    }
}
