package faultline.instrument;

import org.objectweb.asm.*;

/** Makes a test method tell when it starts and when it returns. */
final class TestMarks extends MethodVisitor {
    private static final String AGENT = "faultline/probe/Agent";
    private final String name;
    private boolean isTest;

    TestMarks(MethodVisitor next, String name, boolean isTest) {
        super(Opcodes.ASM9, next);
        this.name = name;
        this.isTest = isTest;
    }

    @Override
    public AnnotationVisitor visitAnnotation(String type, boolean isVisible) {
        if (type.matches(".*/(Before|After)\\w*;")) isTest = false;
        else isTest |= type.matches(".*(Test|TestFactory|TestTemplate|Theory);");
        return super.visitAnnotation(type, isVisible);
    }

    @Override
    public void visitCode() {
        super.visitCode();
        if (!isTest) return;
        super.visitVarInsn(Opcodes.ALOAD, 0);
        super.visitLdcInsn(name);
        super.visitMethodInsn(Opcodes.INVOKESTATIC, AGENT, "testMethodEntered", "(Ljava/lang/Object;Ljava/lang/String;)V", false);
    }

    @Override
    public void visitInsn(int opcode) {
        if (isTest && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN)
            super.visitMethodInsn(Opcodes.INVOKESTATIC, AGENT, "testMethodReturned", "()V", false);
        super.visitInsn(opcode);
    }
}
