import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Describes Java types as JNA maps them to C. Each gets its name at once and its description later, which allows cycles. */
final class Types {
  static final Map<Class<?>, Integer> INTEGER_BITS = Map.of(byte.class, 8, short.class, 16, int.class, 32, long.class, 64);

  private static final Map<Class<?>, String> PRIMITIVES =
      Map.of(
          byte.class, "int8_t", short.class, "int16_t", int.class, "int32_t", long.class, "int64_t",
          boolean.class, "int32_t", char.class, "wchar_t", float.class, "float", double.class, "double");

  private interface Shape {
    Map<String, Object> get() throws ReflectiveOperationException;
  }

  private final Jna jna;
  private final Places places;
  private final Map<String, Map<String, Object>> entries = new LinkedHashMap<>();
  private final List<Runnable> pending = new ArrayList<>();

  Types(Jna jna, Places places) {
    this.jna = jna;
    this.places = places;
  }

  /** Lets a class of the bindings pair by its name, if it stands for a C type. */
  void list(Class<?> type) throws ReflectiveOperationException {
    boolean isConcrete = !Modifier.isAbstract(type.getModifiers());
    String name = null;
    if (isConcrete && jna.is(type, "Structure") && declaringStructure(type) == type) {
      name = structure(type);
    } else if (isConcrete && jna.is(type, "NativeMapped") || type.isInterface() && jna.is(type, "Callback")) {
      name = valueType(type, null).replace(" *", "");
    }
    if (name != null) {
      entries.get(name).putAll(Json.object("unlisted", false, "location", places.of(type, null)));
    }
  }

  Collection<Map<String, Object>> finish() {
    for (int i = 0; i < pending.size(); i++) {
      pending.get(i).run();
    }
    return entries.values();
  }

  private String add(String name, Shape shape) {
    if (!entries.containsKey(name)) {
      Map<String, Object> entry = Json.object("name", name, "unlisted", true);
      entries.put(name, entry);
      pending.add(
          () -> {
            try {
              entry.putAll(shape.get());
            } catch (ReflectiveOperationException | RuntimeException | Error error) {
              entry.putAll(Json.object("kind", "unsupported", "reason", Jna.explain(error)));
            }
          });
    }
    return name;
  }

  private String typedef(String name, String target) {
    return add(name, () -> Json.object("kind", "typedef", "type", target));
  }

  /** `Point.ByValue` and `Point.ByReference` add no field, and are `Point`. */
  private Class<?> declaringStructure(Class<?> type) throws ClassNotFoundException {
    Class<?> parent = type.getSuperclass();
    boolean isMarked = jna.is(type, "Structure$ByValue") || jna.is(type, "Structure$ByReference");
    boolean addsFields = Arrays.stream(type.getDeclaredFields()).anyMatch(field -> !Modifier.isStatic(field.getModifiers()));
    return isMarked && !addsFields && !Modifier.isAbstract(parent.getModifiers()) ? declaringStructure(parent) : type;
  }

  private String structure(Class<?> given) throws ClassNotFoundException {
    Class<?> type = declaringStructure(given);
    if (Modifier.isAbstract(type.getModifiers())) {
      return "void";
    }
    return add(type.getName(), () -> record(jna.instanceOf(type)));
  }

  private Map<String, Object> record(Object instance) throws ReflectiveOperationException {
    if (Arrays.stream(instance.getClass().getFields()).allMatch(field -> Modifier.isStatic(field.getModifiers()))) {
      return Json.object("kind", "opaque");
    }
    int size = (Integer) jna.call("Structure", instance, "size");
    List<Object> members = new ArrayList<>();
    for (Object each : ((Map<?, ?>) jna.call("Structure", instance, "fields")).values()) {
      Field field = (Field) Jna.field(each, "field");
      field.setAccessible(true);
      Object converter = jna.is(field.getType(), "NativeMapped") ? null : Jna.field(each, "writeConverter");
      String type = memberType(field.getType(), field.get(instance), converter);
      Map<String, Object> member = Json.object("name", field.getName(), "type", type);
      member.put("offsetBits", 8L * (Integer) Jna.field(each, "offset"));
      member.put("location", places.of(field.getDeclaringClass(), field.getName()));
      members.add(member);
    }
    String kind = jna.is(instance.getClass(), "Union") ? "union" : "struct";
    int align = (Integer) jna.call("Structure", instance, "getStructAlignment");
    return Json.object("kind", kind, "members", members, "sizeBits", 8L * size, "alignBits", 8 * align);
  }

  private String memberType(Class<?> type, Object value, Object converter) throws ReflectiveOperationException {
    if (converter == null && type.isArray()) {
      int length = Array.getLength(value);
      String element = memberType(type.getComponentType(), length > 0 ? Array.get(value, 0) : null, null);
      return add(element + "[" + length + "]", () -> Json.object("kind", "array", "element", element, "length", length));
    }
    if (converter != null || !jna.is(type, "Structure") || jna.is(type, "Structure$ByReference")) {
      return valueType(type, converter);
    }
    // A constructor may have given this instance longer arrays than its class has by default.
    if (value != null && !jna.call("Structure", value, "size").equals(defaultSize(type))) {
      return add("#" + entries.size() + "." + type.getSimpleName(), () -> record(value));
    }
    return structure(type);
  }

  private Object defaultSize(Class<?> type) {
    try {
      return jna.call("Structure", jna.instanceOf(type), "size");
    } catch (ReflectiveOperationException unknown) {
      return null;
    }
  }

  /** The type of a parameter or a result. A structure goes by reference unless it says otherwise. */
  private String valueType(Class<?> boxed, Object converter) throws ReflectiveOperationException {
    Class<?> type = MethodType.methodType(boxed).unwrap().returnType();
    if (converter != null) {
      String owner = jna.is(converter.getClass(), "ToNativeConverter") ? "ToNativeConverter" : "FromNativeConverter";
      Class<?> mapped = (Class<?>) jna.call(owner, converter, "nativeType");
      if (type.isArray()) {
        // The converter of String[] states the type of one string.
        return valueType(mapped, null) + (jna.is(mapped, "Pointer") ? "" : " *");
      }
      return typedef(mapped.getName() + "." + type.getSimpleName(), valueType(mapped, null));
    }
    if (type == void.class) {
      return "void";
    }
    if (type.isPrimitive()) {
      return typedef("java." + type.getName(), PRIMITIVES.get(type));
    }
    if (type == String.class || jna.is(type, "WString")) {
      return typedef(type.getName(), type == String.class ? "char *" : "wchar_t *");
    }
    if (jna.is(type, "Pointer") || Buffer.class.isAssignableFrom(type)) {
      return typedef(type.getName(), "void *");
    }
    if (type.isArray()) {
      return memberType(type.getComponentType(), null, null) + " *";
    }
    if (jna.is(type, "Structure")) {
      return structure(type) + (jna.is(type, "Structure$ByValue") ? "" : " *");
    }
    if (jna.is(type, "Callback")) {
      return type == jna.named("Callback") ? "void *" : add(type.getName(), () -> callback(type)) + " *";
    }
    if (jna.is(type, "NativeMapped")) {
      return add(type.getName(), () -> Json.object("kind", "typedef", "type", mappedType(type)));
    }
    String reason = "JNA maps " + type.getSimpleName() + " to C only by the value that is passed, or by a type mapper";
    return add(type.getName(), () -> Json.object("kind", "unsupported", "reason", reason));
  }

  private String mappedType(Class<?> type) throws ReflectiveOperationException {
    if (jna.is(type, "PointerType") && (!jna.is(type, "ptr.ByReference") || Modifier.isAbstract(type.getModifiers()))) {
      return "void *";
    }
    Object instance = type.isEnum() ? type.getEnumConstants()[0] : jna.instanceOf(type);
    if (!jna.is(type, "ptr.ByReference")) {
      return valueType((Class<?>) jna.call("NativeMapped", instance, "nativeType"), null);
    }
    // The size of its memory tells what it points to, and the type of its value whether that is a float or a pointer.
    Object memory = jna.call("PointerType", instance, "getPointer");
    long bytes = memory != null && jna.is(memory.getClass(), "Memory") ? (Long) jna.call("Memory", memory, "size") : 0;
    for (Method method : type.getMethods()) {
      Class<?> value = method.getReturnType();
      boolean isPointer = jna.is(value, "Pointer") || jna.is(value, "PointerType");
      if (method.getName().equals("getValue") && (value == float.class || value == double.class || isPointer)) {
        return valueType(value, null) + " *";
      }
    }
    return bytes <= 8 && Long.bitCount(bytes) == 1 ? "int" + 8 * bytes + "_t *" : "void *";
  }

  private Map<String, Object> callback(Class<?> type) throws ReflectiveOperationException {
    Map<?, ?> options = jna.optionsOf(type);
    Method method;
    try {
      method = (Method) jna.call("CallbackReference", null, "getCallbackMethod", type);
    } catch (ReflectiveOperationException noSingleMethod) {
      return Json.object("kind", "opaque");
    }
    Map<String, Object> entry = signature(method, options, jna.is(type, "AltCallingConvention"), true);
    entry.put("kind", "function");
    return entry;
  }

  Map<String, Object> signature(Method method, Map<?, ?> options, boolean isStdCall, boolean isCallback)
      throws ReflectiveOperationException {
    Object mapper = options.get("type-mapper");
    List<String> parameters = new ArrayList<>();
    Class<?>[] types = method.getParameterTypes();
    for (int i = 0; i < types.length - (method.isVarArgs() ? 1 : 0); i++) {
      parameters.add(valueType(types[i], converter(mapper, types[i], !isCallback)));
    }
    String returns = valueType(method.getReturnType(), converter(mapper, method.getReturnType(), isCallback));
    Map<String, Object> entry = Json.object("returns", returns, "parameters", parameters);
    entry.putAll(Json.object("variadic", method.isVarArgs() ? true : null, "convention", isStdCall ? "stdcall" : "cdecl"));
    return entry;
  }

  private Object converter(Object mapper, Class<?> type, boolean isToNative) throws ReflectiveOperationException {
    if (mapper == null || jna.is(type, "NativeMapped")) {
      return null;
    }
    return jna.call("TypeMapper", mapper, isToNative ? "getToNativeConverter" : "getFromNativeConverter", type);
  }
}
