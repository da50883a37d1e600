package faultline.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One execution of a plugin's goal, just before Maven hands it its configuration. */
final class MavenStep {
  private static final Pattern PROPERTY = Pattern.compile("[@$]\\{([^}]*)}");

  final MavenObject session;
  final MavenObject project;
  final MavenObject execution;
  private final MavenObject configuration;
  private final MavenObject evaluator;

  MavenStep(MavenObject event) throws Exception {
    session = event.call("getSession");
    project = event.call("getProject");
    execution = event.call("getMojoExecution");
    configuration = execution.call("getConfiguration");
    evaluator = MavenObject.create("org.apache.maven.plugin.PluginParameterExpressionEvaluator", session, execution);
  }

  /** Every parameter, as a tree of names, values and children. */
  Map<String, Object> settings() throws Exception {
    return describe(configuration);
  }

  List<MavenObject> children(String name) throws Exception {
    MavenObject parent = configuration.call("getChild", name);
    return parent.value == null ? new ArrayList<>() : parent.list("getChildren");
  }

  String get(String name) throws Exception {
    return get(configuration, name);
  }

  String get(MavenObject parent, String name) throws Exception {
    MavenObject child = parent.call("getChild", name);
    Object value = child.value == null ? null : evaluate(child);
    return value == null ? null : value.toString();
  }

  /** Overrides the pom, which no property on the command line can. Older plugins lack some parameters. */
  void set(String name, String value) throws Exception {
    if (!((Map<?, ?>) execution.call("getMojoDescriptor").call("getParameterMap").value).containsKey(name)) return;
    if (configuration.call("getChild", name).value == null) {
      configuration.call("addChild", MavenObject.create(configuration.value.getClass().getName(), name));
    }
    configuration.call("getChild", name).call("setValue", value.replace("$$", "$$$$"));
  }

  /** With late properties filled in. Those that nothing has set, such as a coverage plugin's, are empty. */
  String argLine() throws Exception {
    String line = get("argLine");
    Properties properties = (Properties) project.call("getProperties").value;
    Matcher matcher = PROPERTY.matcher(line == null ? "" : line.replace("${surefire.forkNumber}", "1"));
    StringBuffer filled = new StringBuffer();
    while (matcher.find()) {
      String value = properties.getProperty(matcher.group(1), "");
      matcher.appendReplacement(filled, Matcher.quoteReplacement(PROPERTY.matcher(value).replaceAll("")));
    }
    return matcher.appendTail(filled).toString();
  }

  Object evaluate(MavenObject node) throws Exception {
    String[] expressions = {node.text("getValue"), node.text("getAttribute", "default-value")};
    for (String expression : expressions) {
      Object value = expression == null ? null : evaluator.call("evaluate", expression).value;
      if (value != null) return value;
    }
    return null;
  }

  private Map<String, Object> describe(MavenObject node) throws Exception {
    List<Object> children = new ArrayList<>();
    for (MavenObject child : node.list("getChildren")) children.add(describe(child));
    Object value = children.isEmpty() ? evaluate(node) : null;
    if (value instanceof Collection) {
      for (Object item : (Collection<?>) value) {
        if (item instanceof String) children.add(setting("item", item, new ArrayList<>()));
      }
    }
    return setting(node.text("getName"), value, children);
  }

  private static Map<String, Object> setting(String name, Object value, List<Object> children) {
    Map<String, Object> setting = new LinkedHashMap<>();
    setting.put("name", name);
    if (value instanceof String || value instanceof File || value instanceof Boolean) setting.put("value", value);
    setting.put("children", children);
    return setting;
  }
}
