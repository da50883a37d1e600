package faultline.runner;

import faultline.probe.Agent;
import java.io.*;
import java.net.*;
import java.nio.file.Files;
import java.security.CodeSource;
import java.security.cert.Certificate;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;

/** Loads the project's classes anew, and so with new static state. Libraries and resources stay with the parent. */
final class ProjectLoader extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    /** By name. Every loader asks for the same classes, so the disk is read once. */
    private static final Map<String, Stored> STORED = new ConcurrentHashMap<>();
    private final Map<String, byte[]> replacements;

    ProjectLoader(Map<String, byte[]> replacements) throws IOException {
        super(new URL[0], getSystemClassLoader());
        this.replacements = replacements;
        for (String output : Agent.setting("reload")) addURL(new File(output).toURI().toURL());
    }

    @Override
    @SuppressWarnings("deprecation")
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> known = findLoadedClass(name);
            if (known != null) return known;
            if (name.startsWith("java.")) return getParent().loadClass(name);
            Stored stored = STORED.computeIfAbsent(name, this::read);
            byte[] bytes = replacements.getOrDefault(name, stored.bytes);
            if (bytes == null) return getParent().loadClass(name);
            String packageName = name.substring(0, Math.max(0, name.lastIndexOf('.')));
            // Java 8 does not do this by itself.
            synchronized (this) {
                if (!packageName.isEmpty() && getPackage(packageName) == null) definePackage(packageName, null, null, null, null, null, null, null);
            }
            return defineClass(name, bytes, 0, bytes.length, new CodeSource(stored.folder, (Certificate[]) null));
        }
    }

    private Stored read(String name) {
        List<String> outputs = Agent.setting("reload");
        for (int index = 0; index < outputs.size(); index++) {
            File file = new File(outputs.get(index), name.replace('.', '/') + ".class");
            try {
                if (file.isFile()) return new Stored(getURLs()[index], Files.readAllBytes(file.toPath()));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return new Stored(outputs.isEmpty() ? null : getURLs()[0], null);
    }

    @Override
    public Enumeration<URL> findResources(String name) {
        return Collections.emptyEnumeration();
    }

    private static final class Stored {
        final URL folder;
        /** Null for a class that is not the project's. */
        final byte[] bytes;

        Stored(URL folder, byte[] bytes) {
            this.folder = folder;
            this.bytes = bytes;
        }
    }
}
