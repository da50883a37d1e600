import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.*;
import java.nio.charset.*;
import java.util.*;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;
import javax.tools.*;

/** Compiles in memory for warm-javac.ts, on JDK 8 or later. A request is a line of fields, and a reply a line of JSON. */
public final class CompileServer {
    private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    /** By class path and options. */
    private static final Map<List<List<String>>, MemoryFiles> FILES = new HashMap<>();

    public static void main(String[] args) throws IOException {
        PrintStream output = System.out;
        // Annotation processors print.
        System.setOut(System.err);
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        for (String line; (line = input.readLine()) != null; output.flush()) {
            String reply;
            try {
                reply = new CompileServer(line).answer(new File(args[0]));
            } catch (IOException | RuntimeException | AssertionError | LinkageError | StackOverflowError failure) {
                reply = object("crash", quoted(failure.toString()));
            }
            output.print("\n\u0001" + reply + "\n");
        }
        Runtime.getRuntime().halt(0);
    }

    private final Map<String, List<String>> fields = new HashMap<>();
    private final List<String> errors = new ArrayList<>();

    /** Tabs part the fields. Each is a name, a space, and a value in Base64. */
    private CompileServer(String line) {
        for (String field : line.split("\t")) {
            int space = field.indexOf(' ');
            fields.computeIfAbsent(field.substring(0, space), name -> new ArrayList<>()).add(field.substring(space + 1));
        }
    }

    private List<byte[]> bytes(String name) {
        return fields.getOrDefault(name, Collections.emptyList()).stream().map(Base64.getDecoder()::decode).collect(Collectors.toList());
    }

    private List<String> texts(String name) {
        return bytes(name).stream().map(each -> new String(each, StandardCharsets.UTF_8)).collect(Collectors.toList());
    }

    private String answer(File scratch) throws IOException {
        List<String> options = texts("option"), classPath = texts("classPath"), paths = texts("path");
        List<List<String>> key = Arrays.asList(classPath, texts("option"));
        if (!FILES.containsKey(key)) FILES.put(key, MemoryFiles.open(COMPILER, classPath, scratch));
        MemoryFiles files = FILES.get(key);
        files.startWith(texts("className"), bytes("class"));

        int named = options.lastIndexOf("-encoding");
        Charset encoding = fields.containsKey("isText") ? StandardCharsets.UTF_8 : named < 0 ? Charset.defaultCharset() : Charset.forName(options.get(named + 1));
        List<JavaFileObject> sources = new ArrayList<>();
        for (byte[] content : bytes("source")) sources.add(sourceAt(paths.get(sources.size()), new String(content, encoding)));

        boolean isOutline = fields.containsKey("isOutline");
        if (isOutline || files.isKnownToLackProcessors() && !options.contains("-processor")) options.add("-proc:none");
        StringWriter log = new StringWriter();
        JavacTask task = (JavacTask) COMPILER.getTask(log, files, this::note, options, null, sources);
        if (isOutline) return outline(task);
        if (!task.call() && errors.isEmpty()) return object("crash", quoted(log.toString()));
        List<String> classes = new ArrayList<>();
        if (errors.isEmpty()) files.written.forEach((name, content) -> classes.add("[" + quoted(name) + ",\"" + Base64.getEncoder().encodeToString(content.toByteArray()) + "\"]"));
        return object("errors", errors, "classes", classes);
    }

    private void note(Diagnostic<? extends JavaFileObject> found) {
        if (found.getKind() != Diagnostic.Kind.ERROR) return;
        errors.add(object("path", quoted(found.getSource() == null ? "" : found.getSource().getName()), "line", Math.max(0, found.getLineNumber()),
                "offset", found.getPosition(), "code", quoted(String.valueOf(found.getCode())), "message", quoted(found.getMessage(Locale.ROOT))));
    }

    private static JavaFileObject sourceAt(String path, String text) {
        return new SimpleJavaFileObject(new File(path).toURI(), JavaFileObject.Kind.SOURCE) {
            @Override public CharSequence getCharContent(boolean ignoresErrors) { return text; }
            @Override public String getName() { return path; }
        };
    }

    /** The methods and constructors of named classes, as warm-javac.ts describes them. */
    private static String outline(JavacTask task) throws IOException {
        CompilationUnitTree unit = task.parse().iterator().next();
        SourcePositions positions = Trees.instance(task).getSourcePositions();
        List<String> methods = new ArrayList<>();
        Deque<Tree> types = new ArrayDeque<>(unit.getTypeDecls());
        for (Tree type; (type = types.poll()) != null; ) {
            if (!(type instanceof ClassTree)) continue;
            for (Tree member : ((ClassTree) type).getMembers()) {
                if (member instanceof ClassTree) types.add(member);
                if (!(member instanceof MethodTree)) continue;
                MethodTree method = (MethodTree) member;
                if (method.getBody() == null) continue;
                long start = positions.getStartPosition(unit, method.getBody()) + 1;
                for (StatementTree statement : method.getBody().getStatements()) if (callsConstructor(statement)) start = positions.getEndPosition(unit, statement);
                methods.add(object("start", start, "end", positions.getEndPosition(unit, method.getBody()) - 1,
                        "copy", method.getReturnType() == null ? null : copyOf(method, (ClassTree) type)));
            }
        }
        return object("text", quoted(unit.getSourceFile().getCharContent(true).toString()), "methods", methods);
    }

    private static boolean callsConstructor(StatementTree statement) {
        Tree call = statement instanceof ExpressionStatementTree ? ((ExpressionStatementTree) statement).getExpression() : null;
        return call instanceof MethodInvocationTree && ((MethodInvocationTree) call).getMethodSelect().toString().matches("(?s)(.*\\.)?(this|super)");
    }

    private static String copyOf(MethodTree method, ClassTree type) {
        boolean isStatic = method.getModifiers().getFlags().contains(Modifier.STATIC);
        String modifiers = type.getKind() == Tree.Kind.INTERFACE ? (isStatic ? "static " : "default ") : isStatic ? "private static " : "private ";
        // Lombok's way to throw what is not declared.
        for (AnnotationTree annotation : method.getModifiers().getAnnotations()) if (annotation.toString().contains("SneakyThrows")) modifiers = annotation + " " + modifiers;
        return object(
                "isVoid", method.getReturnType().toString().equals("void"),
                "name", quoted(method.getName().toString()),
                "beforeName", quoted(modifiers + joined("<", method.getTypeParameters().toArray(), "> ") + method.getReturnType()),
                "afterName", quoted("(" + joined("", method.getParameters().toArray(), "") + ")" + joined(" throws ", method.getThrows().toArray(), "")),
                "receiver", quoted(joined((isStatic ? type.getSimpleName() : "this") + ".<", method.getTypeParameters().stream().map(TypeParameterTree::getName).toArray(), ">")),
                "arguments", quoted(joined("", method.getParameters().stream().map(VariableTree::getName).toArray(), "")));
    }

    private static String joined(String before, Object[] items, String after) {
        return items.length == 0 ? "" : Arrays.stream(items).map(String::valueOf).collect(Collectors.joining(", ", before, after));
    }

    private static String object(Object... pairs) {
        StringJoiner json = new StringJoiner(",", "{", "}");
        for (int at = 0; at < pairs.length; at += 2) json.add("\"" + pairs[at] + "\":" + pairs[at + 1]);
        return json.toString();
    }

    private static String quoted(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char each : text.toCharArray())
            if (each < ' ' || each > '~' || each == '"' || each == '\\') json.append("\\u").append(Integer.toHexString(each | 0x10000).substring(1));
            else json.append(each);
        return json.append('"').toString();
    }
}
