package faultline.instrument;

import java.util.*;
import org.objectweb.asm.*;

/** Takes the tests that will not run out of their class. JUnit looks at every method many times, which can cost more than the test. */
final class OtherTests extends ClassVisitor {
    private static final String TEST = "Lorg/junit/(.*/)?(Test|ParameterizedTest|RepeatedTest|TestFactory);";
    /** All by name, so overloads stay or go together. */
    private final Map<String, Set<String>> calls = new HashMap<>();
    private final Set<String> needed = new HashSet<>();

    private OtherTests() {
        super(Opcodes.ASM9);
    }

    static byte[] removedFrom(byte[] bytes, String keptTest) {
        ClassReader reader = new ClassReader(bytes);
        OtherTests found = new OtherTests();
        reader.accept(found, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        found.needed.add(keptTest);
        for (Deque<String> due = new ArrayDeque<>(found.needed); !due.isEmpty(); )
            for (String called : found.calls.getOrDefault(due.pop(), Collections.emptySet())) if (found.needed.add(called)) due.push(called);
        ClassWriter writer = new ClassWriter(0);
        reader.accept(new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
                return found.needed.contains(name) ? super.visitMethod(access, name, type, signature, thrown) : null;
            }
        }, 0);
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
        Set<String> called = calls.computeIfAbsent(name, key -> new HashSet<>());
        return new MethodVisitor(Opcodes.ASM9) {
            private boolean canGo = name.startsWith("lambda$");

            @Override
            public AnnotationVisitor visitAnnotation(String annotation, boolean isVisible) {
                canGo |= annotation.matches(TEST);
                return null;
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String method, String descriptor, boolean isInterface) {
                called.add(method);
            }

            @Override
            public void visitInvokeDynamicInsn(String method, String descriptor, Handle bootstrap, Object... values) {
                for (Object value : values) if (value instanceof Handle) called.add(((Handle) value).getName());
            }

            @Override
            public void visitEnd() {
                if (!canGo) needed.add(name);
            }
        };
    }
}
