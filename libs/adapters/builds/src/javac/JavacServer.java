import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.*;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Keeps javac warm for javac-process.ts, and ends when its input does. It writes no file and runs none of the code.
 * A request is a line: "outline" or "analyse", a class path and a source. The reply is some lines, and then "end".
 * Tabs part the fields, and texts are in Base64.
 */
public class JavacServer {
    // By default, one error keeps javac from the later phases, and so would hide a candidate's own errors.
    private static final List<String> OPTIONS = List.of(
            "-proc:none", "-implicit:none", "-nowarn", "-Xlint:none", "-Xmaxerrs", "1000000",
            "-XDshould-stop.ifError=FLOW", "-XDshould-stop.ifNoError=FLOW");

    private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    // Java's syntax is ASCII, so a neighbour in another encoding still gives its declarations.
    private final StandardJavaFileManager files =
            compiler.getStandardFileManager(ignored -> {}, Locale.ROOT, StandardCharsets.UTF_8);
    private String classPath;

    public static void main(String[] args) throws IOException {
        JavacServer server = new JavacServer();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        reply("end");
        for (String request; (request = input.readLine()) != null; reply("end")) {
            String[] fields = request.split("\t", -1);
            try {
                server.answer(fields[0], decode(fields[1]), decode(fields[2]));
            } catch (IOException | RuntimeException | AssertionError | StackOverflowError failure) {
                reply("crash", encode(failure.toString()));
            }
        }
    }

    private void answer(String action, String wantedPath, String text) throws IOException {
        useClassPath(wantedPath);
        JavaFileObject source = new Source(text);
        DiagnosticListener<JavaFileObject> listener = found -> {
            if (found.getKind() != Diagnostic.Kind.ERROR) return;
            boolean isOwn = found.getSource() == source;
            reply("error", isOwn ? found.getLineNumber() : 0, isOwn ? found.getPosition() : -1,
                    found.getCode(), encode(found.getMessage(Locale.ROOT)));
        };
        StringWriter log = new StringWriter();
        JavacTask task = (JavacTask) compiler.getTask(log, files, listener, OPTIONS, null, List.of(source));
        if (action.equals("outline")) outline(task);
        else if (!task.call() && log.toString().contains("\tat ")) reply("crash", encode(log.toString()));
    }

    private void useClassPath(String wanted) throws IOException {
        if (wanted.equals(classPath)) return;
        List<File> entries = new ArrayList<>();
        for (String entry : wanted.split(File.pathSeparator)) if (!entry.isEmpty()) entries.add(new File(entry));
        files.setLocation(StandardLocation.CLASS_PATH, entries);
        // Or else javac would start the plugins that it finds on the class path.
        files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
        classPath = wanted;
    }

    /** Lists the outermost bodies of code. */
    private static void outline(JavacTask task) throws IOException {
        CompilationUnitTree unit = task.parse().iterator().next();
        SourcePositions positions = Trees.instance(task).getSourcePositions();
        new TreePathScanner<Void, Void>() {
            @Override
            public Void visitMethod(MethodTree method, Void unused) {
                if (method.getBody() == null) return null;
                boolean inRecord = getCurrentPath().getParentPath().getLeaf().getKind().name().equals("RECORD");
                String kind = method.getReturnType() != null ? "method" : inRecord ? "other" : "constructor";
                return report(kind, method, method.getBody());
            }

            @Override
            public Void visitBlock(BlockTree block, Void unused) {
                return report("other", block, block);
            }

            @Override
            public Void visitLambdaExpression(LambdaExpressionTree lambda, Void unused) {
                return report("other", lambda, lambda);
            }

            private Void report(String kind, Tree whole, Tree body) {
                reply("member", kind, positions.getStartPosition(unit, whole),
                        positions.getStartPosition(unit, body), positions.getEndPosition(unit, body));
                return null;
            }
        }.scan(unit, null);
    }

    private static void reply(Object... fields) {
        StringJoiner line = new StringJoiner("\t");
        for (Object field : fields) line.add(String.valueOf(field));
        System.out.println(line);
    }

    private static String encode(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String decode(String field) {
        return new String(Base64.getDecoder().decode(field), StandardCharsets.UTF_8);
    }

    private static final class Source extends SimpleJavaFileObject {
        private final String text;

        Source(String text) {
            super(URI.create("string:///Source.java"), Kind.SOURCE);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }

        /** Source that comes as text has no file name for its public class to match. */
        @Override
        public boolean isNameCompatible(String name, Kind kind) {
            return !name.endsWith("-info");
        }
    }
}
