package faultline.runner;

import faultline.probe.Agent;
import java.io.*;
import java.net.*;
import java.security.CodeSource;
import java.security.cert.Certificate;
import java.util.*;

/** Loads the project's classes anew, and so with new static state. Libraries and resources stay with the parent. */
final class ProjectLoader extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final Map<String, byte[]> replacements;

    ProjectLoader(Map<String, byte[]> replacements) throws IOException {
        super(new URL[0], getSystemClassLoader());
        this.replacements = replacements;
        for (String output : Agent.setting("reload")) addURL(new File(output).toURI().toURL());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> known = findLoadedClass(name);
            if (known != null) return known;
            if (name.startsWith("java.")) return getParent().loadClass(name);
            URL own = super.findResource(name.replace('.', '/') + ".class");
            byte[] bytes = replacements.get(name);
            if (bytes != null) return defineClass(name, bytes, 0, bytes.length, new CodeSource(folderOf(own), (Certificate[]) null));
            return own == null ? getParent().loadClass(name) : findClass(name);
        }
    }

    private URL folderOf(URL file) {
        for (URL folder : getURLs()) if (file != null && file.toString().startsWith(folder.toString())) return folder;
        return getURLs()[0];
    }

    @Override
    public Enumeration<URL> findResources(String name) {
        return Collections.emptyEnumeration();
    }
}
