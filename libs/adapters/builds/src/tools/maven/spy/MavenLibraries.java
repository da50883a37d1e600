package faultline.maven;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds jars by Maven's own resolver, so that the user's mirrors and credentials hold. */
final class MavenLibraries {
  private static final String ASM = "org.ow2.asm:asm:9.10.1";
  private static final String PLATFORM = "org.junit.platform:junit-platform-";
  private static final String JUPITER = "org.junit.jupiter:junit-jupiter-";
  private static final String VINTAGE = "org.junit.vintage:junit-vintage-engine";

  private final MavenObject resolver;
  private final MavenStep step;

  MavenLibraries(MavenObject container, MavenStep step) throws Exception {
    this.resolver = container.call("lookup", Class.forName("org.eclipse.aether.RepositorySystem"));
    this.step = step;
  }

  Object asm() throws Exception {
    return resolve(Arrays.asList(ASM)).get(0).get("path");
  }

  /** The project's libraries, in the scope of the step. */
  List<Map<String, String>> ofProject() throws Exception {
    List<Map<String, String>> libraries = new ArrayList<>();
    for (MavenObject artifact : step.project.list("getArtifacts")) {
      if (!Boolean.TRUE.equals(artifact.call("getArtifactHandler").call("isAddedToClasspath").value)) continue;
      Map<String, String> library = describe(artifact);
      library.put("scope", artifact.text("getScope"));
      libraries.add(library);
    }
    return libraries;
  }

  /** Without Error Prone and its plugins, which only check. */
  List<Map<String, String>> processors() throws Exception {
    List<String> wanted = new ArrayList<>();
    for (String name : coordinates("annotationProcessorPaths")) {
      if (!name.matches("[^:]*(errorprone|error-prone|nullaway).*")) wanted.add(name);
    }
    return resolve(wanted);
  }

  List<Map<String, String>> additional() throws Exception {
    return resolve(coordinates("additionalClasspathDependencies"));
  }

  /** The engines that Surefire would add, and the launcher of exactly their Platform's version. */
  List<Map<String, String>> platform() throws Exception {
    Map<String, String> versions = versionsOf(ofProject());
    List<String> engines = new ArrayList<>();
    for (MavenObject dependency : step.execution.call("getPlugin").list("getDependencies")) {
      String id = idOf(dependency);
      if (id.endsWith("-engine") && !versions.containsKey(id)) engines.add(id + ":" + dependency.text("getVersion"));
    }
    String jupiter = versions.get(JUPITER + "api");
    if (engines.isEmpty() && jupiter != null && !versions.containsKey(JUPITER + "engine")) {
      engines.add(JUPITER + "engine:" + jupiter);
      if (versions.containsKey("junit:junit") && !versions.containsKey(VINTAGE)) engines.add(VINTAGE + ":" + jupiter);
    }
    List<Map<String, String>> added = resolve(engines);
    versionsOf(added).forEach(versions::putIfAbsent);
    String version = versions.getOrDefault(PLATFORM + "engine", versions.get(PLATFORM + "commons"));
    if (version != null && !versions.containsKey(PLATFORM + "launcher")) {
      added.addAll(resolve(Arrays.asList(PLATFORM + "launcher:" + version)));
    }
    return added;
  }

  private List<String> coordinates(String parameter) throws Exception {
    List<String> names = new ArrayList<>();
    for (MavenObject node : step.children(parameter)) {
      String id = step.get(node, "groupId") + ":" + step.get(node, "artifactId");
      String type = step.get(node, "type");
      String classifier = step.get(node, "classifier");
      String version = step.get(node, "version");
      names.add(id + ("pom".equals(type) ? ":pom" : ":jar") + (classifier == null ? "" : ":" + classifier)
          + ":" + (version == null ? managedVersion(id) : version));
    }
    return names;
  }

  private String managedVersion(String id) throws Exception {
    for (Object artifact : ((Map<?, ?>) step.project.call("getManagedVersionMap").value).values()) {
      if (idOf(new MavenObject(artifact)).equals(id)) return new MavenObject(artifact).text("getVersion");
    }
    throw new IllegalArgumentException(id + " has no version");
  }

  private List<Map<String, String>> resolve(List<String> names) throws Exception {
    List<Map<String, String>> libraries = new ArrayList<>();
    if (names.isEmpty()) return libraries;
    MavenObject wanted = MavenObject.create("org.eclipse.aether.collection.CollectRequest");
    for (String name : names) {
      MavenObject artifact = MavenObject.create("org.eclipse.aether.artifact.DefaultArtifact", name);
      wanted.call("addDependency", MavenObject.create("org.eclipse.aether.graph.Dependency", artifact, "runtime"));
    }
    for (String kind : Arrays.asList("getRemoteProjectRepositories", "getRemotePluginRepositories")) {
      for (MavenObject repository : step.project.list(kind)) wanted.call("addRepository", repository);
    }
    MavenObject request = MavenObject.create("org.eclipse.aether.resolution.DependencyRequest");
    request.call("setCollectRequest", wanted);
    MavenObject result = resolver.call("resolveDependencies", step.session.call("getRepositorySession"), request);
    for (MavenObject found : result.list("getArtifactResults")) libraries.add(describe(found.call("getArtifact")));
    return libraries;
  }

  private static Map<String, String> describe(MavenObject artifact) throws Exception {
    Map<String, String> library = new LinkedHashMap<>();
    library.put("id", idOf(artifact));
    library.put("version", artifact.text("getBaseVersion"));
    library.put("classifier", artifact.text("getClassifier"));
    library.put("path", artifact.text("getFile"));
    return library;
  }

  private static Map<String, String> versionsOf(List<Map<String, String>> libraries) {
    Map<String, String> versions = new LinkedHashMap<>();
    for (Map<String, String> library : libraries) versions.put(library.get("id"), library.get("version"));
    return versions;
  }

  static String idOf(MavenObject artifact) throws Exception {
    return artifact.text("getGroupId") + ":" + artifact.text("getArtifactId");
  }
}
