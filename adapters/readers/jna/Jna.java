import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;

/** Calls JNA by reflection, since it is the user's copy and is loaded only at run time. */
final class Jna {
  private static final int STDCALL = 63;
  private static final long SPARE_BYTES = 1 << 16;

  private final ClassLoader loader;
  private final Map<String, Class<?>> classes = new HashMap<>();

  Jna(ClassLoader loader) throws ClassNotFoundException {
    this.loader = loader;
    Class.forName("com.sun.jna.Native", true, loader);
  }

  Class<?> named(String name) throws ClassNotFoundException {
    if (!classes.containsKey(name)) {
      classes.put(name, loader.loadClass("com.sun.jna." + name));
    }
    return classes.get(name);
  }

  boolean is(Class<?> type, String name) throws ClassNotFoundException {
    return named(name).isAssignableFrom(type);
  }

  /** Calls the method of one of JNA's classes that has this name and accepts these arguments. */
  Object call(String owner, Object instance, String name, Object... arguments) throws ReflectiveOperationException {
    for (Method method : named(owner).getDeclaredMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
        method.setAccessible(true);
        try {
          return method.invoke(instance, arguments);
        } catch (IllegalArgumentException otherOverload) {
          continue;
        }
      }
    }
    throw new NoSuchMethodException(owner + "." + name + ", so this release of JNA is not supported");
  }

  static Object field(Object instance, String name) throws ReflectiveOperationException {
    Field field = instance.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(instance);
  }

  /** Uses the constructor without parameters, or else the one that takes the structure's memory. */
  Object instanceOf(Class<?> type) throws ReflectiveOperationException {
    Constructor<?> constructor;
    try {
      constructor = type.getDeclaredConstructor();
    } catch (NoSuchMethodException absent) {
      constructor = type.getDeclaredConstructor(named("Pointer"));
    }
    constructor.setAccessible(true);
    return constructor.getParameterCount() == 0
        ? constructor.newInstance()
        : constructor.newInstance(named("Memory").getConstructor(long.class).newInstance(SPARE_BYTES));
  }

  /** The options that the library of this class was loaded with. There are none if its initializer failed. */
  Map<?, ?> optionsOf(Class<?> type) throws ReflectiveOperationException {
    return (Map<?, ?>) call("Native", null, "getLibraryOptions", type);
  }

  boolean isStdCall(Class<?> type, Map<?, ?> options) throws ClassNotFoundException {
    return is(type, "AltCallingConvention") || Integer.valueOf(STDCALL).equals(options.get("calling-convention"));
  }

  /** The name after the library's function mapper, such as CreateFileW for CreateFile. */
  String symbolOf(Method method, Map<?, ?> options) throws ReflectiveOperationException {
    Object mapper = options.get("function-mapper");
    if (mapper == null) {
      return method.getName();
    }
    Object library = call("NativeLibrary", null, "getProcess");
    return ((String) call("FunctionMapper", mapper, "getFunctionName", library, method)).replaceAll("@\\d+$", "");
  }

  static String explain(Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String said = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof ClassNotFoundException) {
      return "it needs the class " + said + ". Add the jar or the folder that has it to the CLASSPATH";
    }
    if (cause instanceof NoClassDefFoundError && said.contains("wrong name")) {
      return "it is not where its package says. Name the folder that holds the top package";
    }
    if (cause instanceof NoSuchMethodException && said.contains("<init>")) {
      return "it has no constructor without parameters, so its size is not fixed";
    }
    if (said.startsWith("Array fields must be initialized") || said.startsWith("Arrays of length zero")) {
      return "its constructor without parameters gives an array no length, so its size is not fixed";
    }
    return "loading it failed with " + cause.getClass().getSimpleName() + ": " + said + ". Mend that, and run this again";
  }
}
