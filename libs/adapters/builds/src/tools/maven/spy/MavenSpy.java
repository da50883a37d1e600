package faultline.maven;

import java.io.File;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import org.apache.maven.eventspy.EventSpy;

/**
 * Runs inside Maven, and obeys `request.properties` in the folder that `faultline.spy` names. It either describes the
 * compiler's and Surefire's executions in `steps.jsonl`, or has Surefire run the tests of one module.
 */
public final class MavenSpy implements EventSpy {
  private final Properties request = new Properties();
  private MavenObject container;
  private Path folder;
  private Object asm;

  @Override
  public void init(Context context) throws Exception {
    container = new MavenObject(context.getData().get("plexus"));
    folder = Paths.get(((Properties) context.getData().get("userProperties")).getProperty("faultline.spy"));
    try (InputStream input = Files.newInputStream(folder.resolve("request.properties"))) {
      request.load(input);
    }
  }

  @Override
  public synchronized void onEvent(Object value) throws Exception {
    if (!Class.forName("org.apache.maven.execution.ExecutionEvent").isInstance(value)) return;
    MavenObject event = new MavenObject(value);
    try {
      String type = event.text("getType");
      if (type.equals("SessionStarted")) dropPlugins(event.call("getSession"));
      if (type.equals("MojoStarted")) beforeStep(event);
    } catch (Exception error) {
      // Maven would only log it, and go on.
      Throwable cause = error instanceof InvocationTargetException ? error.getCause() : error;
      write(Collections.singletonMap("problem", cause.getMessage() == null ? cause : cause.getMessage()));
    }
  }

  @Override
  public void close() {}

  /** A plugin that is told to skip is still fetched and loaded, and a pom can overrule the telling. */
  private void dropPlugins(MavenObject session) throws Exception {
    for (MavenObject project : session.list("getProjects")) {
      for (MavenObject plugin : project.list("getBuildPlugins")) {
        String name = plugin.text("getArtifactId");
        if (name.matches(request.getProperty("packers"))) continue;
        List<Object> kept = new ArrayList<>();
        for (MavenObject execution : plugin.list("getExecutions")) {
          if (!"package".equals(execution.text("getPhase"))) kept.add(execution.value);
        }
        plugin.call("setExecutions", name.matches(request.getProperty("dropped")) ? new ArrayList<>() : kept);
      }
    }
  }

  private void beforeStep(MavenObject event) throws Exception {
    MavenObject execution = event.call("getMojoExecution");
    String plugin = execution.text("getArtifactId");
    String goal = execution.text("getGoal");
    boolean isSurefire = plugin.equals("maven-surefire-plugin") && goal.equals("test");
    if (!isSurefire && !(plugin.equals("maven-compiler-plugin") && goal.matches("compile|testCompile"))) return;
    MavenStep step = new MavenStep(event);
    String module = request.getProperty("module");
    boolean runsTests = false;
    try {
      if (module == null) write(describe(step, goal));
      else runsTests = isSurefire && Files.isSameFile(Paths.get(module), Paths.get(step.project.text("getBasedir")));
    } finally {
      if (runsTests) prepareTests(step);
      else if (isSurefire) step.set("skipTests", "true");
    }
  }

  private void prepareTests(MavenStep step) throws Exception {
    for (String name : request.stringPropertyNames()) {
      if (name.startsWith("surefire.")) step.set(name.substring("surefire.".length()), request.getProperty(name));
    }
    // Before 2.19, Surefire cannot select the methods of several classes, or of a parameterised one.
    boolean isOld = step.execution.text("getVersion").matches("2\\.(\\d|1[0-8])(\\D.*)?");
    String tests = request.getProperty("tests");
    if (!tests.isEmpty()) step.set("test", isOld ? tests.replaceAll("#[^,]*", "") : tests);
    String added = request.getProperty("argLine");
    step.set("argLine", step.argLine() + " " + added);
    if (added.isEmpty()) return;
    if ("0".equals(step.get("forkCount"))) step.set("forkCount", "1");
    if ("never".equals(step.get("forkMode")) || "none".equals(step.get("forkMode"))) step.set("forkMode", "once");
  }

  private Map<String, Object> describe(MavenStep step, String goal) throws Exception {
    MavenLibraries libraries = new MavenLibraries(container, step);
    if (asm == null) asm = libraries.asm();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("goal", goal);
    facts.put("id", step.execution.text("getExecutionId"));
    facts.put("project", MavenLibraries.idOf(step.project));
    facts.put("folder", step.project.text("getBasedir"));
    facts.put("asm", asm);
    facts.put("javaHome", javaHome(step));
    facts.put("settings", step.settings());
    facts.put("mainOutput", step.project.call("getBuild").text("getOutputDirectory"));
    facts.put("testOutput", step.project.call("getBuild").text("getTestOutputDirectory"));
    facts.put("libraries", libraries.ofProject());
    if (!goal.equals("test")) {
      facts.put("processors", libraries.processors());
      return facts;
    }
    List<Object> added = new ArrayList<>(libraries.additional());
    added.addAll(libraries.platform());
    facts.put("addedLibraries", added);
    List<String> providers = new ArrayList<>();
    for (MavenObject one : step.execution.call("getPlugin").list("getDependencies")) {
      providers.add(one.text("getArtifactId"));
    }
    facts.put("providers", providers);
    facts.put("argLine", step.argLine());
    facts.put("userProperties", step.session.call("getUserProperties").value);
    facts.put("localRepository", step.session.call("getLocalRepository").text("getBasedir"));
    return facts;
  }

  /** That of the step's own toolchain, else of the build's, else Maven's. */
  private String javaHome(MavenStep step) throws Exception {
    MavenObject manager = container.call("lookup", Class.forName("org.apache.maven.toolchain.ToolchainManager"));
    Map<String, Object> needs = new LinkedHashMap<>();
    for (MavenObject need : step.children("jdkToolchain")) needs.put(need.text("getName"), step.evaluate(need));
    List<MavenObject> found = new ArrayList<>();
    if (!needs.isEmpty()) found.addAll(manager.list("getToolchains", step.session, "jdk", needs));
    found.add(manager.call("getToolchainFromBuildContext", "jdk", step.session));
    String java = found.get(0).value == null ? null : found.get(0).text("findTool", "java");
    if (java != null) return new File(java).getParentFile().getParent();
    File home = new File(System.getProperty("java.home"));
    return home.getName().equals("jre") ? home.getParent() : home.getPath();
  }

  private void write(Object facts) throws Exception {
    byte[] line = (json(facts) + "\n").getBytes(StandardCharsets.US_ASCII);
    Files.write(folder.resolve("steps.jsonl"), line, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private static String json(Object value) {
    if (value instanceof Map) {
      StringJoiner fields = new StringJoiner(",", "{", "}");
      for (Map.Entry<?, ?> field : ((Map<?, ?>) value).entrySet()) {
        if (field.getValue() != null) fields.add(json(field.getKey()) + ":" + json(field.getValue()));
      }
      return fields.toString();
    }
    if (value instanceof Collection) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      for (Object item : (Collection<?>) value) items.add(json(item));
      return items.toString();
    }
    StringBuilder text = new StringBuilder("\"");
    for (char c : value.toString().toCharArray()) {
      if (c < ' ' || c > '~' || c == '"' || c == '\\') text.append(String.format("\\u%04x", (int) c));
      else text.append(c);
    }
    return text.append('"').toString();
  }
}
