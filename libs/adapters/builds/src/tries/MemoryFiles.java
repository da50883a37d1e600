import java.io.*;
import java.net.URI;
import java.util.*;
import java.util.stream.Collectors;
import javax.tools.*;

/** Keeps javac's classes in memory, and remembers from one compilation to the next what the class path holds. */
final class MemoryFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
    /** In Java 8, a file that a jar has listed can be read only once. */
    private static final boolean KEEPS_LISTINGS = !System.getProperty("java.specification.version").equals("1.8");
    final Map<String, ByteArrayOutputStream> written = new LinkedHashMap<>();
    private final List<Compiled> given = new ArrayList<>();
    private final Map<List<Object>, List<JavaFileObject>> listings = new HashMap<>();
    private final Map<JavaFileObject, String> names = new IdentityHashMap<>();
    private final File scratch;
    private ClassLoader processors;
    private boolean lacksProcessors;

    private MemoryFiles(StandardJavaFileManager files, File scratch) {
        super(files);
        this.scratch = scratch;
    }

    /** What annotation processors generate, other than classes, goes to `scratch`. */
    static MemoryFiles open(JavaCompiler compiler, List<String> classPath, File scratch) throws IOException {
        StandardJavaFileManager files = compiler.getStandardFileManager(ignored -> {}, Locale.ROOT, null);
        files.setLocation(StandardLocation.CLASS_PATH, classPath.stream().map(File::new).collect(Collectors.toList()));
        files.setLocation(StandardLocation.SOURCE_PATH, Collections.emptyList());
        files.setLocation(StandardLocation.CLASS_OUTPUT, Collections.singleton(scratch));
        files.setLocation(StandardLocation.SOURCE_OUTPUT, Collections.singleton(scratch));
        return new MemoryFiles(files, scratch);
    }

    /** These classes go before the class path. */
    void startWith(List<String> classNames, List<byte[]> contents) throws IOException {
        written.clear();
        given.clear();
        for (byte[] content : contents) {
            Compiled compiled = new Compiled(classNames.get(given.size()));
            compiled.content.write(content);
            given.add(compiled);
        }
    }

    boolean isKnownToLackProcessors() {
        return lacksProcessors;
    }

    /** javac would close a loader that can be closed, and so load Lombok anew each time. */
    @Override
    public ClassLoader getClassLoader(Location location) {
        if (processors != null) return processors;
        ClassLoader loader = super.getClassLoader(location);
        if (loader == null) return null;
        lacksProcessors = loader.getResource("META-INF/services/javax.annotation.processing.Processor") == null;
        return processors = new ClassLoader(loader) {};
    }

    @Override
    public Iterable<JavaFileObject> list(Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurses) throws IOException {
        if (location.isOutputLocation()) return Collections.emptyList();
        List<Object> key = Arrays.asList(location, packageName, new HashSet<>(kinds), recurses);
        List<JavaFileObject> listed = listings.get(key);
        if (listed == null) {
            listed = new ArrayList<>();
            if (KEEPS_LISTINGS) listings.put(key, listed);
            for (JavaFileObject file : super.list(location, packageName, kinds, recurses)) {
                listed.add(file);
                if (KEEPS_LISTINGS) names.put(file, super.inferBinaryName(location, file));
            }
        }
        if (location != StandardLocation.CLASS_PATH || given.isEmpty() || !kinds.contains(JavaFileObject.Kind.CLASS)) return listed;
        List<JavaFileObject> all = new ArrayList<>();
        for (Compiled each : given) if (each.className.substring(0, Math.max(0, each.className.lastIndexOf('.'))).equals(packageName)) all.add(each);
        all.addAll(listed);
        return all;
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
        if (file instanceof Compiled) return ((Compiled) file).className;
        return names.containsKey(file) ? names.get(file) : super.inferBinaryName(location, file);
    }

    @Override
    public boolean isSameFile(FileObject a, FileObject b) {
        return a.toUri().equals(b.toUri());
    }

    @Override
    public JavaFileObject getJavaFileForOutput(Location location, String className, JavaFileObject.Kind kind, FileObject sibling) throws IOException {
        if (kind != JavaFileObject.Kind.CLASS) return super.getJavaFileForOutput(location, className, kind, null);
        Compiled compiled = new Compiled(className);
        written.put(className, compiled.content);
        return compiled;
    }

    private URI placeOf(String className) {
        return new File(scratch, className.replace('.', '/') + ".class").toURI();
    }

    private final class Compiled extends SimpleJavaFileObject {
        final String className;
        final ByteArrayOutputStream content = new ByteArrayOutputStream();

        Compiled(String className) {
            super(placeOf(className), Kind.CLASS);
            this.className = className;
        }

        @Override public InputStream openInputStream() { return new ByteArrayInputStream(content.toByteArray()); }
        @Override public OutputStream openOutputStream() { return content; }
    }
}
