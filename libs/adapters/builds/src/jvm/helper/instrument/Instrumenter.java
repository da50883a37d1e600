package faultline.instrument;

import faultline.probe.*;
import java.io.File;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.*;

/** Puts probes into the project's classes as they load. It adds no field or method, so reflection sees no change. */
public final class Instrumenter implements ClassFileTransformer {
    private final boolean marksTests = !Agent.setting("record").isEmpty();
    private final Map<String, Boolean> ownPackages = new ConcurrentHashMap<>();
    /** Each new class loader loads the same classes again. By name: the last bytes that came, and what was made of them. */
    private final Map<String, byte[][]> remembered = new ConcurrentHashMap<>();

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
        if (loader == null || loader == Agent.bareLoader || name == null || redefined != null) return null;
        String folder = name.substring(0, name.lastIndexOf('/') + 1);
        Boolean isOwn = ownPackages.get(folder);
        if (isOwn == null) ownPackages.put(folder, isOwn = isIn("main", folder) || isIn("test", folder));
        if (!isOwn) return null;
        String only = Agent.onlyTest;
        boolean isAlone = only != null && loader != ClassLoader.getSystemClassLoader() && only.startsWith(name.replace('/', '.') + "#");
        String key = isAlone ? only : name;
        byte[][] known = remembered.get(key);
        if (known != null && Arrays.equals(known[0], bytes)) return known[1];
        // A patch can add a nested class, which no folder holds.
        String outermost = name.replaceFirst("(?<=[^/])\\$.*", "") + ".class";
        boolean isTest = isIn("test", name + ".class");
        if (!isTest && !isIn("main", name + ".class") && !isIn("main", outermost)) return null;
        try {
            byte[] instrumented = instrument(isAlone ? OtherTests.removedFrom(bytes, only.substring(name.length() + 1)) : bytes, folder, isTest);
            remembered.put(key, new byte[][] {bytes, instrumented});
            return instrumented;
        } catch (RuntimeException failure) {
            Recorder.send("{\"warning\":" + Recorder.quoted("no coverage for " + name.replace('/', '.') + ": " + failure) + "}");
            return null;
        }
    }

    private static boolean isIn(String kind, String path) {
        for (String output : Agent.setting(kind)) if (new File(output, path).exists()) return true;
        return false;
    }

    /** A method that its probes would make too large for the JVM goes without them. */
    private byte[] instrument(byte[] bytes, String folder, boolean isTest) {
        for (Set<String> tooLarge = new HashSet<>(); ; ) {
            ClassReader reader = new ClassReader(bytes);
            ClassWriter writer = new ClassWriter(reader, 0);
            reader.accept(new ClassProbes(writer, folder, isTest, tooLarge), 0);
            try {
                return writer.toByteArray();
            } catch (MethodTooLargeException large) {
                if (!tooLarge.add(large.getMethodName() + large.getDescriptor())) throw large;
                Recorder.send("{\"warning\":" + Recorder.quoted("no coverage for " + large.getClassName().replace('/', '.') + "." + large.getMethodName() + ": it is too large") + "}");
            }
        }
    }

    private final class ClassProbes extends ClassVisitor {
        private final String folder;
        private final boolean isTest;
        private final Set<String> skipped;
        private final Map<Integer, Integer> jumpsByLine = new HashMap<>();
        private String source;
        private boolean areAllTests;

        ClassProbes(ClassVisitor next, String folder, boolean isTest, Set<String> skipped) {
            super(Opcodes.ASM9, next);
            this.folder = folder;
            this.isTest = isTest;
            this.skipped = skipped;
        }

        @Override
        public void visitSource(String file, String debug) {
            source = file;
            super.visitSource(file, debug);
        }

        @Override
        public AnnotationVisitor visitAnnotation(String type, boolean isVisible) {
            areAllTests |= type.equals("Lorg/testng/annotations/Test;");
            return super.visitAnnotation(type, isVisible);
        }

        @Override
        public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
            MethodVisitor next = super.visitMethod(access, name, type, signature, thrown);
            boolean isGenerated = (access & Opcodes.ACC_SYNTHETIC) != 0 && !name.startsWith("lambda$");
            if (source == null || isGenerated || skipped.contains(name + type)) return next;
            if (isTest && marksTests && (access & Opcodes.ACC_STATIC) == 0 && !name.startsWith("<")) {
                boolean isPublic = (access & Opcodes.ACC_PUBLIC) != 0;
                next = new TestMarks(next, name, isPublic && (areAllTests || name.startsWith("test") && type.equals("()V")));
            }
            return new LineProbes(next, (isTest ? "test:" : "main:") + folder + source, isTest, jumpsByLine);
        }
    }
}
