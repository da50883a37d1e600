import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Tells java-names.ts what javac knows of names, and ends when its input does. It writes no file and runs none of the
 * code. It is Java 8, since it runs in the project's own JDK. A request is a line: "line" or "members", a class path,
 * options, a source, and a line's number or an offset. The reply is some lines, and then "end". Tabs part the fields,
 * which are in Base64 after the first.
 */
public class NamesServer {
    private static final int KEPT_FILES = 8;

    private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    private final Map<String, StandardJavaFileManager> managers = new HashMap<>();
    private final Map<List<String>, TypedFile> files = new LinkedHashMap<>(16, 0.75f, true);

    public static void main(String[] args) throws Exception {
        // The folder of these classes may be removed once this has answered.
        for (String name : new File(args[0]).list())
            if (name.endsWith(".class")) Class.forName(name.substring(0, name.length() - ".class".length()));
        NamesServer server = new NamesServer();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
        System.out.println("end");
        for (String request; (request = input.readLine()) != null; ) {
            StringBuilder reply = new StringBuilder();
            try {
                server.answer(request.split("\t", -1), reply);
            } catch (IOException | RuntimeException | AssertionError | StackOverflowError failure) {
                write(reply, "crash", failure);
            }
            System.out.println(reply.append("end"));
        }
    }

    private void answer(String[] fields, StringBuilder reply) throws IOException {
        TypedFile file = read(decode(fields[1]), decode(fields[2]), decode(fields[3]));
        int place = Integer.parseInt(decode(fields[4]));
        if (fields[0].equals("line")) new Alternatives(file, place, reply).scan(file.unit, null);
        else for (String name : file.membersAfterDot(place)) write(reply, "member", name);
    }

    private TypedFile read(String classPath, String options, String text) throws IOException {
        List<String> key = Arrays.asList(classPath, options, text);
        if (!files.containsKey(key)) {
            // Options such as --release stick to a file manager.
            StandardJavaFileManager manager = managers.get(classPath + options);
            if (manager == null) {
                manager = compiler.getStandardFileManager(ignored -> {}, Locale.ROOT, StandardCharsets.UTF_8);
                List<File> entries = new ArrayList<>();
                for (String entry : classPath.split(File.pathSeparator)) if (!entry.isEmpty()) entries.add(new File(entry));
                manager.setLocation(StandardLocation.CLASS_PATH, entries);
                // Or else javac would start the plugins that it finds on the class path.
                manager.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, Collections.emptyList());
                managers.put(classPath + options, manager);
            }
            files.put(key, new TypedFile(compiler, manager, options, text));
            if (files.size() > KEPT_FILES) files.remove(files.keySet().iterator().next());
        }
        return files.get(key);
    }

    static void write(StringBuilder reply, String type, Object... fields) {
        reply.append(type);
        for (Object field : fields)
            reply.append('\t').append(Base64.getEncoder().encodeToString(field.toString().getBytes(StandardCharsets.UTF_8)));
        reply.append('\n');
    }

    private static String decode(String field) {
        return new String(Base64.getDecoder().decode(field), StandardCharsets.UTF_8);
    }
}
