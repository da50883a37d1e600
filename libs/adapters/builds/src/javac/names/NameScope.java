import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;

/** What can be named at one place of a file. */
final class NameScope {
    /** A variable, field or method, with its type as seen from here. */
    static final class Named {
        final Element element;
        final String name;
        final TypeMirror type;

        Named(Element element, TypeMirror type) {
            this.element = element;
            this.name = element.getSimpleName().toString();
            this.type = type;
        }
    }

    /** The nearest first, without those that are hidden. */
    final Map<String, Named> variables = new LinkedHashMap<>();
    final List<Named> methods = new ArrayList<>();
    /** From the innermost. */
    final List<TypeElement> classes = new ArrayList<>();
    private final TypedFile file;

    NameScope(TypedFile file, TreePath place) {
        this.file = file;
        for (TreePath path = place; path != null; path = path.getParentPath()) {
            Element owner = path.getLeaf() instanceof ClassTree ? file.trees.getElement(path) : null;
            if (owner instanceof TypeElement) classes.add((TypeElement) owner);
        }
        boolean isStatic = false;
        for (TreePath inner = place, path; (path = inner.getParentPath()) != null; inner = path) {
            Tree tree = path.getLeaf();
            for (Tree each : declarationsOf(tree)) {
                if (!(each instanceof VariableTree) || file.end(each) > file.start(inner.getLeaf())) continue;
                Element local = file.trees.getElement(new TreePath(path, each));
                if (local != null) add(new Named(local, local.asType()));
            }
            Element owner = tree instanceof ClassTree ? file.trees.getElement(path) : null;
            if (owner == null) continue;
            Tree member = inner.getLeaf();
            Element declared = file.trees.getElement(inner);
            isStatic |= member instanceof BlockTree ? ((BlockTree) member).isStatic() : declared != null && TypedFile.isStatic(declared);
            for (Named each : membersOf(owner.asType(), isStatic)) add(each);
        }
        for (ImportTree each : file.unit.getImports()) {
            if (!each.isStatic()) continue;
            MemberSelectTree imported = (MemberSelectTree) each.getQualifiedIdentifier();
            TypeElement owner = file.elements.getTypeElement(imported.getExpression().toString());
            String name = imported.getIdentifier().toString();
            if (owner == null) continue;
            for (Named member : membersOf(owner.asType(), true)) if (name.equals("*") || name.equals(member.name)) add(member);
        }
    }

    private void add(Named named) {
        if (named.element.getKind() == ElementKind.METHOD) methods.add(named);
        else variables.putIfAbsent(named.name, named);
    }

    private static List<? extends Tree> declarationsOf(Tree tree) {
        if (tree instanceof BlockTree) return ((BlockTree) tree).getStatements();
        if (tree instanceof MethodTree) return ((MethodTree) tree).getParameters();
        if (tree instanceof LambdaExpressionTree) return ((LambdaExpressionTree) tree).getParameters();
        if (tree instanceof ForLoopTree) return ((ForLoopTree) tree).getInitializer();
        if (tree instanceof TryTree) return ((TryTree) tree).getResources();
        if (tree instanceof CatchTree) return Collections.singletonList(((CatchTree) tree).getParameter());
        if (tree instanceof EnhancedForLoopTree) return Collections.singletonList(((EnhancedForLoopTree) tree).getVariable());
        if (tree instanceof CaseTree && ((CaseTree) tree).getStatements() != null) return ((CaseTree) tree).getStatements();
        return Collections.emptyList();
    }

    boolean canAccess(Element element) {
        Set<Modifier> modifiers = element.getModifiers();
        if (modifiers.contains(Modifier.PUBLIC)) return true;
        if (modifiers.contains(Modifier.PRIVATE)) {
            for (Element owner = element; owner != null; owner = owner.getEnclosingElement()) if (classes.contains(owner)) return true;
            return false;
        }
        if (file.elements.getPackageOf(element).getQualifiedName().contentEquals(file.packageName())) return true;
        Element owner = element.getEnclosingElement();
        // Every class inherits Object's protected methods, but cannot call them on another.
        if (!modifiers.contains(Modifier.PROTECTED) || owner.toString().equals("java.lang.Object")) return false;
        return classes.stream().anyMatch(each -> file.fits(each.asType(), file.types.erasure(owner.asType())));
    }

    /** The accessible fields and methods. */
    List<Named> membersOf(TypeMirror type, boolean onlyStatic) {
        List<Named> found = new ArrayList<>();
        DeclaredType owner = file.classOf(type);
        if (owner == null) return found;
        for (Element member : file.membersOf(owner.asElement())) {
            if (member.getKind() != ElementKind.METHOD && !member.getKind().isField()) continue;
            if (canAccess(member) && (!onlyStatic || TypedFile.isStatic(member))) found.add(new Named(member, file.typeOf(owner, member)));
        }
        return found;
    }

    List<Named> membersOf(TreePath receiver) {
        return membersOf(file.trees.getTypeMirror(receiver), isClass(receiver));
    }

    boolean isClass(TreePath path) {
        return file.trees.getElement(path) instanceof TypeElement;
    }

    /** Every word that may follow a receiver and its dot. Empty where one of its supertypes is missing. */
    List<String> namesAfter(TreePath receiver) {
        List<String> names = new ArrayList<>();
        TypeMirror type = file.trees.getTypeMirror(receiver);
        if (type != null && type.getKind() == TypeKind.ARRAY) {
            names.addAll(Arrays.asList("length", "clone", "class"));
            type = file.elements.getTypeElement("java.lang.Object").asType();
        }
        DeclaredType owner = file.classOf(type);
        if (owner == null || !isWhole(owner.asElement())) return Collections.emptyList();
        for (Named member : membersOf(type, isClass(receiver))) names.add(member.name);
        if (isClass(receiver)) names.add("class");
        if (isClass(receiver) && classes.contains(owner.asElement())) names.addAll(Arrays.asList("this", "super"));
        for (Element member : file.membersOf(owner.asElement())) {
            if (!(member instanceof TypeElement) || !canAccess(member)) continue;
            if (isClass(receiver)) names.add(member.getSimpleName().toString());
            else if (!TypedFile.isStatic(member)) names.add("new");
        }
        return names;
    }

    private boolean isWhole(Element element) {
        List<TypeMirror> parents = new ArrayList<>(((TypeElement) element).getInterfaces());
        parents.add(((TypeElement) element).getSuperclass());
        return parents.stream().allMatch(each -> each.getKind() == TypeKind.NONE
                || each.getKind() == TypeKind.DECLARED && isWhole(file.types.asElement(each)));
    }
}
