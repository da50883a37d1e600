package faultline.instrument;

import static org.objectweb.asm.Opcodes.*;

import faultline.probe.Probe;
import java.util.Map;
import org.objectweb.asm.*;

/** Puts a probe before each line, so that a line that throws counts, and lets a probe decide each jump of main code. */
final class LineProbes extends MethodVisitor {
    private static final String PROBE = "faultline/probe/Probe";
    private static final int EXTRA_STACK = 3;
    private final String file;
    private final boolean isTest;
    private final Map<Integer, Integer> jumpsByLine;
    private int line;
    /** A line's probe waits for its first instruction, since a stack frame may come between. */
    private boolean isProbeDue;

    LineProbes(MethodVisitor next, String file, boolean isTest, Map<Integer, Integer> jumpsByLine) {
        super(ASM9, next);
        this.file = file;
        this.isTest = isTest;
        this.jumpsByLine = jumpsByLine;
    }

    private void probe() {
        if (!isProbeDue) return;
        isProbeDue = false;
        super.visitLdcInsn(Probe.siteOf(file + ":" + line, 1));
        super.visitMethodInsn(INVOKESTATIC, PROBE, isTest ? "testLine" : "line", "(I)V", false);
    }

    @Override
    public void visitLineNumber(int number, Label start) {
        line = number;
        isProbeDue = true;
        super.visitLineNumber(number, start);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        probe();
        if (isTest || line == 0 || opcode == GOTO || opcode == JSR) {
            super.visitJumpInsn(opcode, target);
            return;
        }
        boolean isOfObjects = opcode >= IF_ACMPEQ;
        if (opcode <= IFLE) super.visitInsn(ICONST_0);
        if (opcode >= IFNULL) super.visitInsn(ACONST_NULL);
        super.visitInsn(ICONST_0 + (opcode >= IFNULL ? opcode - IFNULL : (opcode - IFEQ) % 6));
        super.visitLdcInsn(Probe.siteOf(file + ":" + line + ":" + jumpsByLine.merge(line, 1, Integer::sum), 2));
        super.visitMethodInsn(INVOKESTATIC, PROBE, "compare", isOfObjects ? "(Ljava/lang/Object;Ljava/lang/Object;II)Z" : "(IIII)Z", false);
        super.visitJumpInsn(IFNE, target);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        // Stack frames name an unfinished object by the offset of its NEW, so nothing may come before that.
        if (opcode != NEW) probe();
        super.visitTypeInsn(opcode, type);
        probe();
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
        probe();
        // Unlike halt, exit leaves time to tell what the test ran.
        boolean halts = owner.equals("java/lang/Runtime") && name.equals("halt");
        super.visitMethodInsn(opcode, owner, halts ? "exit" : name, type, isInterface);
    }

    @Override public void visitInsn(int opcode) { probe(); super.visitInsn(opcode); }
    @Override public void visitIntInsn(int opcode, int operand) { probe(); super.visitIntInsn(opcode, operand); }
    @Override public void visitVarInsn(int opcode, int variable) { probe(); super.visitVarInsn(opcode, variable); }
    @Override public void visitLdcInsn(Object value) { probe(); super.visitLdcInsn(value); }
    @Override public void visitIincInsn(int variable, int increment) { probe(); super.visitIincInsn(variable, increment); }
    @Override public void visitFieldInsn(int opcode, String owner, String name, String type) { probe(); super.visitFieldInsn(opcode, owner, name, type); }
    @Override public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... values) { probe(); super.visitInvokeDynamicInsn(name, type, bootstrap, values); }
    @Override public void visitMaxs(int stack, int locals) { super.visitMaxs(stack + EXTRA_STACK, locals); }
}
