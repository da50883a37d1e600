import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.*;
import java.net.URI;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;
import javax.tools.*;

/** A file that javac has attributed, with the classes that it can reach. */
final class TypedFile {
    private static final String OPTIONS = "-proc:none -implicit:none -nowarn -Xlint:none -Xmaxerrs 1000000"
            + " -XDshould-stop.ifError=FLOW -XDshouldStopPolicyIfError=FLOW ";

    final String text;
    final CompilationUnitTree unit;
    final Trees trees;
    final Types types;
    final Elements elements;
    /** The classes that the file names or declares. */
    final Set<TypeElement> used = new LinkedHashSet<>();
    private final Map<Element, List<Element>> members = new HashMap<>();
    private Set<TypeElement> known;

    TypedFile(JavaCompiler compiler, JavaFileManager files, String options, String text) throws IOException {
        this.text = text;
        JavaFileObject source = new SimpleJavaFileObject(URI.create("string:///Source.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return text;
            }

            @Override
            public boolean isNameCompatible(String name, Kind kind) {
                return !name.endsWith("-info");
            }
        };
        JavacTask task = (JavacTask) compiler.getTask(new StringWriter(), files, ignored -> {},
                Arrays.asList((OPTIONS + options).split(" ")), null, Collections.singleton(source));
        unit = task.parse().iterator().next();
        task.analyze();
        trees = Trees.instance(task);
        types = task.getTypes();
        elements = task.getElements();
        new TreePathScanner<Void, Void>() {
            @Override
            public Void visitIdentifier(IdentifierTree name, Void unused) {
                Element named = trees.getElement(getCurrentPath());
                if (named instanceof TypeElement && isKnown(named.asType())) used.add((TypeElement) named);
                return null;
            }
        }.scan(unit, null);
    }

    static boolean isKnown(TypeMirror type) {
        if (type == null) return false;
        return !EnumSet.of(TypeKind.ERROR, TypeKind.NONE, TypeKind.OTHER, TypeKind.PACKAGE, TypeKind.EXECUTABLE).contains(type.getKind());
    }

    static boolean isStatic(Element element) {
        return element.getModifiers().contains(Modifier.STATIC);
    }

    int start(Tree tree) {
        return (int) trees.getSourcePositions().getStartPosition(unit, tree);
    }

    /** -1 for what javac made up. */
    int end(Tree tree) {
        return (int) trees.getSourcePositions().getEndPosition(unit, tree);
    }

    /** False where either type is unknown. */
    boolean fits(TypeMirror type, TypeMirror wanted) {
        if (!isKnown(type) || !isKnown(wanted)) return false;
        if (type.getKind() == TypeKind.VOID || wanted.getKind() == TypeKind.VOID) return type.getKind() == wanted.getKind();
        return types.isAssignable(type, wanted);
    }

    /** The class whose members a value of this type has, or null. */
    DeclaredType classOf(TypeMirror type) {
        if (!isKnown(type)) return null;
        if (type.getKind() == TypeKind.TYPEVAR) return classOf(((TypeVariable) type).getUpperBound());
        return type.getKind() == TypeKind.DECLARED ? (DeclaredType) type : null;
    }

    TypeMirror typeOf(DeclaredType owner, Element member) {
        return isStatic(member) ? member.asType() : types.asMemberOf(owner, member);
    }

    /** With the inherited. */
    List<Element> membersOf(Element type) {
        return members.computeIfAbsent(type, key -> new ArrayList<>(elements.getAllMembers((TypeElement) type)));
    }

    /** Those that the file uses, those of its package, and the commonest of the JDK. */
    Set<TypeElement> knownClasses() {
        if (known != null) return known;
        known = new LinkedHashSet<>(used);
        for (String name : new String[] {packageName(), "java.lang", "java.util", "java.io", "java.util.concurrent"}) {
            PackageElement found = elements.getPackageElement(name);
            if (found != null) known.addAll(ElementFilter.typesIn(found.getEnclosedElements()));
        }
        return known;
    }

    String packageName() {
        return unit.getPackageName() == null ? "" : unit.getPackageName().toString();
    }

    /** As short as the file's imports allow. */
    String nameOf(TypeElement type) {
        String owner = type.getEnclosingElement().toString();
        boolean isShort = used.contains(type) || owner.equals("java.lang") || owner.equals(packageName())
                || type.getQualifiedName().equals(type.getSimpleName());
        for (ImportTree each : unit.getImports()) {
            String imported = each.getQualifiedIdentifier().toString();
            isShort |= imported.equals(owner + ".*") || imported.equals(type.toString());
        }
        return (isShort ? type.getSimpleName() : type.getQualifiedName()).toString();
    }

    /** What may follow the dot that ends at this offset. Empty if javac does not know all of it. */
    Set<String> membersAfterDot(int offset) {
        Set<String> names = new TreeSet<>();
        new TreePathScanner<Void, Void>() {
            @Override
            public Void visitMemberSelect(MemberSelectTree select, Void unused) {
                int end = end(select.getExpression());
                if (end > 0 && end < offset && offset < end(select))
                    names.addAll(new NameScope(TypedFile.this, getCurrentPath())
                            .namesAfter(new TreePath(getCurrentPath(), select.getExpression())));
                return super.visitMemberSelect(select, unused);
            }
        }.scan(unit, null);
        return names;
    }
}
