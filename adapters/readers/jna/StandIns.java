import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;

/**
 * Stands in for the native methods of com.sun.jna.Native that have these names and parameters. Every library opens, has
 * every symbol, and answers each call with zero.
 */
public final class StandIns {
  /** The classes whose initializers got a made-up result, so that their constants cannot be trusted. */
  static final Set<String> ANSWERED = new HashSet<>();

  /** In the order of JNA's TYPE_VOIDP, TYPE_LONG and so on. */
  private static final String[] SCALARS = {"void *", "long", "wchar_t", "size_t", "bool", "long double"};

  private static final int ZEROS_BYTES = 1 << 16;
  private static Target target;
  private static PatchingLoader loader;
  private static long zeros;

  private StandIns() {}

  static void prepare(Target wanted, PatchingLoader bindings) {
    target = wanted;
    loader = bindings;
  }

  /** JNA asks for the pointer size right after it has loaded its own native library, which needs the real platform. */
  public static int sizeof(int type) throws ReflectiveOperationException {
    if (type == 0) {
      target.properties().forEach(System::setProperty);
      Class<?> onTarget = new PatchingLoader(loader).loadClass("com.sun.jna.Platform");
      for (Field field : loader.loadClass("com.sun.jna.Platform").getDeclaredFields()) {
        Field source = onTarget.getDeclaredField(field.getName());
        if (Modifier.isStatic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers())) {
          field.setAccessible(true);
          source.setAccessible(true);
          field.set(null, source.get(null));
        }
      }
    }
    return target.bytesOf(SCALARS[type]);
  }

  /** This machine's pointers and wide characters may be twice the size of the target's, and JNA still writes those. */
  public static long malloc(long size) throws ReflectiveOperationException {
    Class<?> real = loader.loadClass("com.sun.jna.Native");
    long address = (Long) real.getMethod("malloc", long.class).invoke(null, 2 * size + 16);
    for (Method method : real.getDeclaredMethods()) {
      if (method.getName().equals("setMemory") && address != 0) {
        method.setAccessible(true);
        Object pointer = method.getParameterTypes()[0].getConstructor(long.class).newInstance(address);
        method.invoke(null, pointer, address, 0L, 2 * size + 16, (byte) 0);
      }
    }
    return address;
  }

  public static long open(String name, int flags) {
    return 1;
  }

  public static void close(long library) {}

  public static long findSymbol(long library, String name) throws ReflectiveOperationException {
    zeros = zeros == 0 ? malloc(ZEROS_BYTES) : zeros;
    return zeros;
  }

  public static long ffi_prep_cif(int abi, int count, long result, long parameters) {
    return 0;
  }

  public static long registerMethod(
      Class<?> owner, String name, String signature, int[] conversions, long[] closureTypes, long[] types,
      int resultConversion, long closureResult, long result, Method method, long function, int convention,
      boolean throwsLastError, Object[] toNative, Object fromNative, String encoding) {
    return 0;
  }

  public static int invokeInt(Object function, long address, int flags, Object[] arguments) {
    for (StackTraceElement caller : new Throwable().getStackTrace()) {
      if (caller.getMethodName().equals("<clinit>")) {
        ANSWERED.add(caller.getClassName());
      }
    }
    return 0;
  }

  public static long invokeLong(Object function, long address, int flags, Object[] arguments) {
    return invokeInt(function, address, flags, arguments);
  }

  public static long invokePointer(Object function, long address, int flags, Object[] arguments) {
    return invokeInt(function, address, flags, arguments);
  }

  public static float invokeFloat(Object function, long address, int flags, Object[] arguments) {
    return invokeInt(function, address, flags, arguments);
  }

  public static double invokeDouble(Object function, long address, int flags, Object[] arguments) {
    return invokeInt(function, address, flags, arguments);
  }

  public static void invokeVoid(Object function, long address, int flags, Object[] arguments) {}

  public static void invokeStructure(Object function, long address, int flags, Object[] arguments, long to, long type) {}

  public static Object invokeObject(Object function, long address, int flags, Object[] arguments) {
    return null;
  }
}
