import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Describes JNA bindings for one target, in the JSON form of docs/bindings-json.md.
 *
 * <p>Usage: java ReadJna BINDINGS TARGET.json OUTPUT.json, with JNA on the CLASSPATH.
 *
 * <p>JNA itself lays the structures out. It is loaded with stand-ins for its native methods, which tell it the target's
 * sizes and open no library.
 */
public final class ReadJna {
  /** The systems that a package of each name is for. */
  private static final Map<String, String> SYSTEM_PACKAGES =
      Map.of(
          "win32|windows", "windows",
          "mac|macos|darwin", "macos|ios",
          "linux", "linux|android",
          "unix|posix", "(?!windows).*",
          "bsd", ".*bsd|macos",
          "solaris", "solaris",
          "aix", "aix");

  private final List<Object> functions = new ArrayList<>();
  private final List<Object> constants = new ArrayList<>();
  private final List<Object> notChecked = new ArrayList<>();
  private final Set<Method> seen = new HashSet<>();
  private final Set<String> failed = new HashSet<>();
  private final PatchingLoader loader;
  private final Jna jna;
  private final Places places;
  private final Types types;

  private ReadJna(Path bindings, PatchingLoader loader) throws ReflectiveOperationException {
    this.loader = loader;
    jna = new Jna(loader);
    places = new Places(bindings, loader);
    types = new Types(jna, places);
  }

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path bindings = Path.of(args[0]);
    Target target = new Target(Files.readString(Path.of(args[1])));
    Set<String> names = classNames(bindings);
    PatchingLoader loader = new PatchingLoader(bindings, System.getenv().getOrDefault("CLASSPATH", ""));
    if (loader.findResource("com/sun/jna/Native.class") == null) {
      System.err.println("JNA is not on the CLASSPATH. Add its jar, as in CLASSPATH=/usr/share/java/jna.jar.");
      System.exit(1);
    }
    StandIns.prepare(target, loader);
    Thread.currentThread().setContextClassLoader(loader);
    ReadJna reader = new ReadJna(bindings, loader);
    Set<String> forOthers = new TreeSet<>();
    names.stream().filter(name -> isForOtherSystem(name, target.system)).forEach(name -> forOthers.add(packageOf(name)));
    names.removeIf(name -> forOthers.contains(packageOf(name)));
    reader.read(names);
    Map<String, Object> document = Json.object("language", "jna", "types", reader.types.finish());
    document.putAll(Json.object("functions", reader.functions, "constants", reader.constants));
    document.putAll(Json.object("notChecked", reader.notChecked, "forOtherTargets", forOthers));
    Files.writeString(Path.of(args[2]), Json.write(document));
    // Threads and shutdown hooks of the bindings must not keep the reader alive.
    Runtime.getRuntime().halt(0);
  }

  private static Set<String> classNames(Path bindings) throws IOException {
    List<String> files;
    if (Files.isDirectory(bindings)) {
      try (Stream<Path> all = Files.walk(bindings)) {
        files = all.map(file -> bindings.relativize(file).toString()).collect(Collectors.toList());
      }
    } else {
      try (ZipFile jar = new ZipFile(bindings.toFile())) {
        files = jar.stream().map(ZipEntry::getName).collect(Collectors.toList());
      } catch (IOException error) {
        System.err.println("It is neither a jar nor a folder of classes: " + error.getMessage());
        System.exit(1);
        throw error;
      }
    }
    return files.stream()
        .filter(file -> file.endsWith(".class") && !file.contains("-"))
        .map(file -> file.substring(0, file.length() - 6).replace(File.separatorChar, '.').replace('/', '.'))
        .filter(name -> !packageOf(name).matches("com\\.sun\\.jna(\\.(ptr|win32|internal))?"))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static String packageOf(String name) {
    return name.substring(0, Math.max(name.lastIndexOf('.'), 0));
  }

  private static boolean isForOtherSystem(String name, String system) {
    return Arrays.stream(packageOf(name).split("\\."))
        .anyMatch(
            part ->
                SYSTEM_PACKAGES.entrySet().stream()
                    .anyMatch(rule -> part.matches(rule.getKey()) && !system.matches(rule.getValue())));
  }

  /** A class that loads a library goes first, since the library's options decide how its types are mapped. */
  private void read(Set<String> names) {
    for (String name : names) {
      attempt(name, () -> Class.forName(name, loader.factsOf(name).loadsLibrary, loader));
    }
    for (String name : names) {
      attempt(name, () -> readClass(Class.forName(name, false, loader)));
    }
  }

  private interface Step {
    void run() throws ReflectiveOperationException, IOException;
  }

  private void attempt(String name, Step step) {
    try {
      step.run();
    } catch (ReflectiveOperationException | IOException | RuntimeException | LinkageError | AssertionError error) {
      if (failed.add(name)) {
        notChecked.add(Json.object("name", name, "reason", Jna.explain(error)));
      }
    }
  }

  private void readClass(Class<?> type) throws ReflectiveOperationException, IOException {
    if (type.isAnonymousClass() || type.isSynthetic()) {
      return;
    }
    types.list(type);
    boolean isLibrary = type.isInterface() && jna.is(type, "Library");
    if (isLibrary || loader.factsOf(type.getName()).registersMethods) {
      readFunctions(type, isLibrary);
    }
    readConstants(type, type.getEnclosingClass() != null && !isLibrary || jna.is(type, "Structure") || type.isEnum());
  }

  private void readFunctions(Class<?> type, boolean isLibrary) throws ReflectiveOperationException {
    Map<?, ?> options = jna.optionsOf(type);
    Method[] methods = isLibrary ? type.getMethods() : type.getDeclaredMethods();
    Arrays.sort(methods, Comparator.comparing(Method::toString));
    Map<String, Integer> overloads = new LinkedHashMap<>();
    for (Method method : methods) {
      Class<?> owner = method.getDeclaringClass();
      boolean isForeign = isLibrary ? Modifier.isAbstract(method.getModifiers()) : Modifier.isNative(method.getModifiers());
      // A library that this one extends is read by itself, with its own options.
      if (!isForeign || owner != type && jna.is(owner, "Library") || !seen.add(method)) {
        continue;
      }
      int count = overloads.merge(method.getName(), 1, Integer::sum);
      Map<String, Object> entry = types.signature(method, options, jna.isStdCall(type, options), false);
      entry.put("name", owner.getName() + (count > 1 ? "#" + count : "") + "." + method.getName());
      entry.put("symbols", List.of(jna.symbolOf(method, options), method.getName()));
      entry.put("location", places.of(owner, method.getName()));
      functions.add(entry);
    }
  }

  private void readConstants(Class<?> type, boolean isEnum) throws ReflectiveOperationException, IOException {
    Map<String, Long> literals = loader.factsOf(type.getName()).literals;
    for (Field field : type.getDeclaredFields()) {
      int modifiers = field.getModifiers();
      if (!Modifier.isStatic(modifiers) || !Modifier.isFinal(modifiers) || field.getName().equals("serialVersionUID")) {
        continue;
      }
      Field holder = field.isEnumConstant() ? valueFieldOf(type) : field;
      Integer bits = holder == null ? null : Types.INTEGER_BITS.get(holder.getType());
      Long value = literals.get(field.getName());
      if (bits == null || value == null && Modifier.isPrivate(modifiers)) {
        continue;
      }
      if (value == null) {
        field.setAccessible(true);
        holder.setAccessible(true);
        value = holder.getLong(field.isEnumConstant() ? field.get(null) : null);
        if (StandIns.ANSWERED.contains(type.getName())) {
          continue;
        }
      }
      Map<String, Object> entry = Json.object("name", type.getName() + "." + field.getName(), "value", value.toString());
      entry.putAll(Json.object("bits", bits, "enum", isEnum ? type.getName() : null));
      entry.put("location", places.of(type, field.getName()));
      constants.add(entry);
    }
  }

  /** The one integer that each constant of an enum carries, if there is just one. */
  private static Field valueFieldOf(Class<?> type) {
    List<Field> fields =
        Arrays.stream(type.getDeclaredFields())
            .filter(field -> !Modifier.isStatic(field.getModifiers()) && Types.INTEGER_BITS.containsKey(field.getType()))
            .collect(Collectors.toList());
    return fields.size() == 1 ? fields.get(0) : null;
  }
}
