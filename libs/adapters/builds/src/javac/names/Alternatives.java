import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;

/** Writes the type of each expression of a line, and what else fits in its place. */
final class Alternatives extends TreePathScanner<Void, Void> {
    private final TypedFile file;
    private final StringBuilder reply;
    private final int from;
    private final int to;
    private NameScope scope;

    Alternatives(TypedFile file, int line, StringBuilder reply) {
        this.file = file;
        this.reply = reply;
        from = (int) file.unit.getLineMap().getStartPosition(line);
        to = (file.text + "\n").indexOf('\n', from);
    }

    @Override
    public Void scan(Tree tree, Void unused) {
        if (tree == null || tree instanceof ImportTree || tree instanceof AnnotationTree) return null;
        if (file.end(tree) < from || file.start(tree) > to) return null;
        if (tree instanceof ExpressionTree) visit(new TreePath(getCurrentPath(), tree));
        return super.scan(tree, unused);
    }

    private void visit(TreePath path) {
        Tree tree = path.getLeaf();
        TypeMirror type = file.trees.getTypeMirror(path);
        if (!TypedFile.isKnown(type) || tree instanceof ParenthesizedTree) return;
        // javac counts written types among the expressions.
        if (tree.getKind().name().matches(".*(_TYPE|WILDCARD)") || textOf(tree).equals("super")) return;
        scope = new NameScope(file, path);
        if (scope.isClass(path)) {
            otherTestedClasses(path, type);
            return;
        }
        Element element = file.trees.getElement(path);
        if (element instanceof TypeParameterElement) return;
        NamesServer.write(reply, "expression", file.start(tree) - from, file.end(tree) - from, type);
        TypeMirror wanted = wantedAt(path, type);
        if (tree instanceof MethodInvocationTree) otherCalls(path, wanted);
        if (tree instanceof NewClassTree) otherConstructions(path, type, wanted);
        if (wanted == null) return;
        if (element instanceof VariableElement && element.getKind().isField()) otherFields(path, element, wanted);
        boolean isLeaf = tree instanceof IdentifierTree || tree instanceof LiteralTree;
        boolean isPrimary = isLeaf || tree instanceof MemberSelectTree || tree instanceof MethodInvocationTree || tree instanceof ArrayAccessTree;
        if (isPrimary) otherValues(path, type, wanted);
        if (!isTarget(path) && !(tree instanceof LiteralTree) && !isLabel(path)) extensions(tree, type, isPrimary);
    }

    private void offer(String kind, int start, int end, String text, Object oldName, Object newName, boolean isExact) {
        if (start < from || end > to || start > end || file.text.substring(start, end).equals(text)) return;
        NamesServer.write(reply, "alternative", kind, start - from, end - from, text, oldName, newName, isExact);
    }

    private String textOf(Tree tree) {
        return file.end(tree) < 0 ? "" : file.text.substring(file.start(tree), file.end(tree));
    }

    private boolean isSame(TypeMirror a, TypeMirror b) {
        return TypedFile.isKnown(a) && TypedFile.isKnown(b) && file.types.isSameType(file.types.erasure(a), file.types.erasure(b));
    }

    private static boolean isLabel(TreePath path) {
        Tree parent = path.getParentPath().getLeaf();
        return parent instanceof CaseTree && ((CaseTree) parent).getExpression() == path.getLeaf() || parent.getKind().name().endsWith("CASE_LABEL");
    }

    private static boolean isTarget(TreePath path) {
        Tree parent = path.getParentPath().getLeaf();
        if (parent instanceof AssignmentTree) return ((AssignmentTree) parent).getVariable() == path.getLeaf();
        if (parent instanceof CompoundAssignmentTree) return ((CompoundAssignmentTree) parent).getVariable() == path.getLeaf();
        return parent.getKind().name().endsWith("CREMENT");
    }

    /** The type that an expression must fit, or null if its value is thrown away. */
    private TypeMirror wantedAt(TreePath path, TypeMirror own) {
        TreePath above = path.getParentPath();
        Tree parent = above.getLeaf();
        TypeMirror wanted = null;
        if (parent instanceof ExpressionStatementTree || own.getKind() == TypeKind.VOID) return null;
        if (parent instanceof ParenthesizedTree) return wantedAt(above, own);
        if (parent instanceof VariableTree || parent instanceof AssignmentTree) wanted = file.trees.getTypeMirror(above);
        if (parent instanceof ThrowTree) wanted = file.elements.getTypeElement("java.lang.Throwable").asType();
        if (parent instanceof ReturnTree) {
            while (!(above.getLeaf() instanceof MethodTree || above.getLeaf() instanceof LambdaExpressionTree || above.getLeaf() instanceof ClassTree))
                above = above.getParentPath();
            Element method = file.trees.getElement(above);
            if (method instanceof ExecutableElement) wanted = ((ExecutableElement) method).getReturnType();
        }
        if (parent instanceof MemberSelectTree) {
            Element member = file.trees.getElement(above);
            if (member != null && member.getEnclosingElement() instanceof TypeElement && file.classOf(own) != null)
                wanted = file.types.erasure(member.getEnclosingElement().asType());
        }
        if (parent instanceof MethodInvocationTree) {
            MethodInvocationTree call = (MethodInvocationTree) parent;
            TypeMirror method = file.trees.getTypeMirror(new TreePath(above, call.getMethodSelect()));
            int index = call.getArguments().indexOf(path.getLeaf());
            if (method != null && method.getKind() == TypeKind.EXECUTABLE && index >= 0 && index < ((ExecutableType) method).getParameterTypes().size())
                wanted = ((ExecutableType) method).getParameterTypes().get(index);
        }
        if (parent instanceof BinaryTree && own.getKind() == TypeKind.NULL)
            wanted = file.trees.getTypeMirror(new TreePath(above, ((BinaryTree) parent).getLeftOperand()));
        return file.fits(own, wanted) ? wanted : own;
    }

    private void otherValues(TreePath path, TypeMirror type, TypeMirror wanted) {
        Tree tree = path.getLeaf();
        String old = textOf(tree);
        String kind = tree instanceof IdentifierTree ? "variable" : "value";
        for (NameScope.Named each : scope.variables.values()) {
            boolean isFinal = each.element.getModifiers().contains(Modifier.FINAL);
            if (!file.fits(each.type, wanted) || isLabel(path) && !isFinal || isTarget(path) && isFinal && TypedFile.isStatic(each.element)) continue;
            offer(kind, file.start(tree), file.end(tree), each.name, old, each.name, isSame(each.type, type));
        }
        if (isTarget(path) || isLabel(path)) return;
        for (NameScope.Named each : scope.methods)
            if (takes(each, Collections.emptyList()) && file.fits(resultOf(each), wanted))
                offer("getter", file.start(tree), file.end(tree), each.name + "()", old, each.name, isSame(resultOf(each), type));
    }

    private void otherFields(TreePath path, Element field, TypeMirror wanted) {
        Tree tree = path.getLeaf();
        boolean isBare = tree instanceof IdentifierTree;
        List<NameScope.Named> others = isBare
                ? scope.membersOf(field.getEnclosingElement().asType(), true)
                : scope.membersOf(new TreePath(path, ((MemberSelectTree) tree).getExpression()));
        for (NameScope.Named each : others) {
            if (!each.element.getKind().isField() || !file.fits(each.type, wanted)) continue;
            boolean isLabel = isLabel(path) && each.element.getKind() == ElementKind.ENUM_CONSTANT;
            if (isBare && !isLabel && scope.variables.containsKey(each.name)) continue;
            String owner = isBare && !isLabel ? file.nameOf((TypeElement) field.getEnclosingElement()) + "." : "";
            rename(TypedFile.isStatic(each.element) ? "constant" : "field", tree, field, owner, each.name, isSame(each.type, field.asType()));
        }
    }

    private void rename(String kind, Tree tree, Element old, String owner, String name, boolean isExact) {
        int end = file.end(tree);
        offer(kind, end - old.getSimpleName().length(), end, owner + name, old.getSimpleName(), name, isExact);
    }

    /** Calls that keep the type of an expression: its own methods, and static helpers. */
    private void extensions(Tree tree, TypeMirror type, boolean isPrimary) {
        int start = file.start(tree);
        int end = file.end(tree);
        if (isPrimary)
            for (NameScope.Named each : scope.membersOf(type, false))
                if (!TypedFile.isStatic(each.element) && takes(each, Collections.emptyList()) && file.fits(resultOf(each), type))
                    offer("chained call", end, end, "." + each.name + "()", "", each.name, true);
        Set<TypeElement> owners = new LinkedHashSet<>(scope.classes);
        owners.addAll(file.used);
        if (type.getKind().isPrimitive()) owners.add(file.elements.getTypeElement("java.lang.Math"));
        for (TypeElement owner : owners) {
            String prefix = scope.classes.contains(owner) ? "" : file.nameOf(owner) + ".";
            for (ExecutableElement each : ElementFilter.methodsIn(owner.getEnclosedElements())) {
                if (!TypedFile.isStatic(each) || each.getParameters().size() != 1 || !scope.canAccess(each)) continue;
                if (isSame(each.getReturnType(), type) && isSame(each.getParameters().get(0).asType(), type))
                    offer("helper", start, end, prefix + each.getSimpleName() + "(" + textOf(tree) + ")", "", each.getSimpleName(), true);
            }
        }
    }

    private TypeMirror resultOf(NameScope.Named method) {
        ExecutableType type = (ExecutableType) method.type;
        return type.getTypeVariables().isEmpty() ? type.getReturnType() : file.types.erasure(type.getReturnType());
    }

    /** Null stands for an argument that is yet to be chosen, or whose type depends on the method. */
    private boolean takes(NameScope.Named method, List<TypeMirror> arguments) {
        if (!(method.element instanceof ExecutableElement) || method.type.getKind() != TypeKind.EXECUTABLE) return false;
        List<TypeMirror> parameters = parametersOf(method);
        if (accepts(parameters, arguments)) return true;
        if (!((ExecutableElement) method.element).isVarArgs()) return false;
        TypeMirror rest = ((ArrayType) parameters.remove(parameters.size() - 1)).getComponentType();
        while (parameters.size() < arguments.size()) parameters.add(rest);
        return accepts(parameters, arguments);
    }

    private List<TypeMirror> parametersOf(NameScope.Named method) {
        ExecutableType type = (ExecutableType) method.type;
        List<TypeMirror> parameters = new ArrayList<>(type.getParameterTypes());
        if (!type.getTypeVariables().isEmpty() || method.element.getKind() == ElementKind.CONSTRUCTOR) parameters.replaceAll(file.types::erasure);
        return parameters;
    }

    private boolean accepts(List<TypeMirror> parameters, List<TypeMirror> arguments) {
        if (parameters.size() != arguments.size()) return false;
        for (int i = 0; i < arguments.size(); i++)
            if (arguments.get(i) != null && !file.fits(arguments.get(i), parameters.get(i))) return false;
        return true;
    }

    private List<TypeMirror> typesOf(TreePath call, List<? extends Tree> arguments) {
        List<TypeMirror> found = new ArrayList<>();
        for (Tree each : arguments) {
            TypeMirror type = file.trees.getTypeMirror(new TreePath(call, each));
            found.add(TypedFile.isKnown(type) && !(each instanceof LambdaExpressionTree || each instanceof MemberReferenceTree) ? type : null);
        }
        return found;
    }

    private void otherCalls(TreePath path, TypeMirror wanted) {
        MethodInvocationTree call = (MethodInvocationTree) path.getLeaf();
        Tree select = call.getMethodSelect();
        Element called = file.trees.getElement(new TreePath(path, select));
        if (!(called instanceof ExecutableElement)) return;
        List<TypeMirror> arguments = typesOf(path, call.getArguments());
        List<NameScope.Named> others = called.getKind() == ElementKind.CONSTRUCTOR ? constructorsOf(called.getEnclosingElement())
                : select instanceof MemberSelectTree
                ? scope.membersOf(new TreePath(new TreePath(path, select), ((MemberSelectTree) select).getExpression()))
                : scope.methods;
        for (NameScope.Named each : others) {
            if (each.type.getKind() != TypeKind.EXECUTABLE) continue;
            if (called.getSimpleName().contentEquals(each.name)) {
                if (wanted == null || each.element == called || file.fits(resultOf(each), wanted)) otherArguments(each, each.name, call.getArguments(), arguments, file.end(call) - 1);
            } else if (takes(each, arguments) && (wanted == null || file.fits(resultOf(each), wanted))) {
                rename("method", select, called, "", each.name, isSame(resultOf(each), file.trees.getTypeMirror(path)));
            }
        }
    }

    private void otherArguments(NameScope.Named method, String name, List<? extends Tree> given, List<TypeMirror> arguments, int close) {
        List<TypeMirror> parameters = parametersOf(method);
        for (int i = 0; i < given.size(); i++) {
            List<TypeMirror> fewer = new ArrayList<>(arguments);
            fewer.remove(i);
            if (!accepts(parameters, fewer)) continue;
            int start = i > 0 ? file.end(given.get(i - 1)) : file.start(given.get(i));
            int end = i == 0 && given.size() > 1 ? file.start(given.get(1)) : file.end(given.get(i));
            offer("argument fewer", start, end, "", "", name, true);
        }
        for (int i = 0; i <= given.size(); i++) {
            List<TypeMirror> more = new ArrayList<>(arguments);
            more.add(i, null);
            if (!accepts(parameters, more)) continue;
            int at = i > 0 ? file.end(given.get(i - 1)) : given.isEmpty() ? close : file.start(given.get(0));
            Object parameter = ((ExecutableElement) method.element).getParameters().get(i).getSimpleName();
            for (Map.Entry<String, Boolean> value : valuesOf(parameters.get(i)).entrySet()) {
                String text = i > 0 ? ", " + value.getKey() : value.getKey() + (given.isEmpty() ? "" : ", ");
                offer("argument more", at, at, text, parameter, value.getKey(), value.getValue());
            }
        }
    }

    /** Each with whether it has exactly this type. */
    private Map<String, Boolean> valuesOf(TypeMirror type) {
        Map<String, Boolean> values = new LinkedHashMap<>();
        String literals = type.getKind() == TypeKind.BOOLEAN ? "true false" : type.getKind().isPrimitive() ? "0 1" : "null";
        for (String each : literals.split(" ")) values.put(each, type.getKind().isPrimitive());
        for (NameScope.Named each : scope.variables.values()) if (file.fits(each.type, type)) values.put(each.name, isSame(each.type, type));
        for (NameScope.Named each : scope.membersOf(type, true))
            if (each.element.getKind().isField() && file.fits(each.type, type))
                values.put(file.nameOf((TypeElement) each.element.getEnclosingElement()) + "." + each.name, true);
        return values;
    }

    private List<NameScope.Named> constructorsOf(Element type) {
        List<NameScope.Named> found = new ArrayList<>();
        for (Element each : ElementFilter.constructorsIn(type.getEnclosedElements()))
            if (scope.canAccess(each)) found.add(new NameScope.Named(each, each.asType()));
        return found;
    }

    private void otherConstructions(TreePath path, TypeMirror type, TypeMirror wanted) {
        NewClassTree creation = (NewClassTree) path.getLeaf();
        if (creation.getClassBody() != null || file.classOf(type) == null) return;
        TypeElement own = (TypeElement) file.classOf(type).asElement();
        List<TypeMirror> arguments = typesOf(path, creation.getArguments());
        if (file.text.charAt(file.end(creation) - 1) == ')')
            for (NameScope.Named each : constructorsOf(own)) otherArguments(each, own.getSimpleName().toString(), creation.getArguments(), arguments, file.end(creation) - 1);
        Tree name = creation.getIdentifier();
        boolean isGeneric = name instanceof ParameterizedTypeTree;
        if (isGeneric) name = ((ParameterizedTypeTree) name).getType();
        if (wanted == null || wanted.toString().equals("java.lang.Object")) wanted = type;
        for (TypeElement each : file.knownClasses()) {
            if (each == own || each.getKind() != ElementKind.CLASS || each.getModifiers().contains(Modifier.ABSTRACT) || !scope.canAccess(each)) continue;
            if (isGeneric && each.getTypeParameters().size() != own.getTypeParameters().size()) continue;
            if (file.fits(file.types.erasure(each.asType()), file.types.erasure(wanted)) && constructorsOf(each).stream().anyMatch(it -> takes(it, arguments)))
                offerClass(name, own, each);
        }
    }

    /** For `catch` and `instanceof`: the class's parent, siblings and children. */
    private void otherTestedClasses(TreePath path, TypeMirror type) {
        TreePath above = path.getParentPath();
        boolean isCaught = above.getParentPath() != null && above.getParentPath().getLeaf() instanceof CatchTree;
        if (!isCaught && !(above.getLeaf() instanceof InstanceOfTree)) return;
        TypeElement own = (TypeElement) file.types.asElement(type);
        List<TypeMirror> parents = new ArrayList<>(own.getInterfaces());
        parents.add(own.getSuperclass());
        parents.add(type);
        parents.removeIf(each -> !TypedFile.isKnown(each) || each.toString().matches("java\\.(lang\\.(Object|Cloneable|Comparable.*)|io\\.Serializable)"));
        for (TypeElement each : file.knownClasses()) {
            TypeMirror other = file.types.erasure(each.asType());
            boolean isNear = parents.stream().anyMatch(parent -> file.fits(other, file.types.erasure(parent)));
            if (each != own && scope.canAccess(each) && (isNear || isCaught && other.toString().matches("java\\.lang\\.(Exception|Throwable)")))
                offerClass(path.getLeaf(), own, each);
        }
    }

    private void offerClass(Tree name, TypeElement own, TypeElement other) {
        boolean isKin = isSame(own.getSuperclass(), other.getSuperclass()) || file.fits(own.asType(), other.asType());
        offer("class", file.start(name), file.end(name), file.nameOf(other), own.getSimpleName(), other.getSimpleName(), isKin);
    }
}
