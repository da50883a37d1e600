package faultline.maven;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** One of Maven's objects, used by reflection, so that the spy compiles without Maven's jars. */
final class MavenObject {
  final Object value;

  MavenObject(Object value) {
    this.value = value;
  }

  static MavenObject create(String className, Object... arguments) throws Exception {
    Object[] values = valuesOf(arguments);
    for (Constructor<?> constructor : Class.forName(className).getConstructors()) {
      if (accepts(constructor, values)) return new MavenObject(constructor.newInstance(values));
    }
    throw new NoSuchMethodException(className);
  }

  MavenObject call(String name, Object... arguments) throws Exception {
    Object[] values = valuesOf(arguments);
    for (Method method : value.getClass().getMethods()) {
      if (!method.getName().equals(name) || !accepts(method, values)) continue;
      method.setAccessible(true);
      return new MavenObject(method.invoke(value, values));
    }
    throw new NoSuchMethodException(value.getClass().getName() + "." + name);
  }

  String text(String name, Object... arguments) throws Exception {
    Object result = call(name, arguments).value;
    return result == null ? null : result.toString();
  }

  /** The items of the array or collection that a method returns. */
  List<MavenObject> list(String name, Object... arguments) throws Exception {
    Object result = call(name, arguments).value;
    List<MavenObject> items = new ArrayList<>();
    if (result instanceof Object[]) for (Object item : (Object[]) result) items.add(new MavenObject(item));
    else if (result != null) for (Object item : (Iterable<?>) result) items.add(new MavenObject(item));
    return items;
  }

  private static Object[] valuesOf(Object[] arguments) {
    Object[] values = arguments.clone();
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof MavenObject) values[i] = ((MavenObject) values[i]).value;
    }
    return values;
  }

  private static boolean accepts(Executable executable, Object[] values) {
    Class<?>[] types = executable.getParameterTypes();
    if (types.length != values.length) return false;
    for (int i = 0; i < types.length; i++) {
      if (values[i] == null ? types[i].isPrimitive() : !types[i].isInstance(values[i])) return false;
    }
    return true;
  }
}
