import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells where things are declared. A class file has only its source's name, so lines need the source to be near. */
final class Places {
  private static final List<String> SOURCE_ROOTS = List.of(".", "..", "src", "../src", "src/main/java", "../../src/main/java");

  private final Path bindings;
  private final PatchingLoader loader;
  private final Map<String, Path> paths = new HashMap<>();
  private final Map<Path, List<String>> texts = new HashMap<>();

  Places(Path bindings, PatchingLoader loader) {
    this.bindings = Files.isDirectory(bindings) ? bindings : bindings.getParent();
    this.loader = loader;
  }

  /** The place of a field or a method, or of the class itself when `member` is null. */
  Map<String, Object> of(Class<?> type, String member) {
    try {
      ClassFile file = loader.factsOf(type.getName());
      if (file.sourceFile == null) {
        return null;
      }
      String folder = type.getPackageName().replace('.', '/');
      String name = (folder.isEmpty() ? "" : folder + "/") + file.sourceFile;
      Path path = paths.computeIfAbsent(name, this::find);
      if (!path.isAbsolute()) {
        return Json.object("file", name, "line", type.isInterface() ? null : file.firstLine);
      }
      if (!texts.containsKey(path)) {
        texts.put(path, Files.readAllLines(path, StandardCharsets.ISO_8859_1));
      }
      int line = search(texts.get(path), 0, type.getSimpleName(), "(class|interface|enum) +%s\\b");
      line = member == null ? line : search(texts.get(path), line, member, "(?<![\"\\w])%s *[(=;,\\[]");
      return Json.object("file", path.toString(), "line", line + 1);
    } catch (IOException error) {
      return null;
    }
  }

  private Path find(String name) {
    for (Path start : List.of(bindings, Path.of("").toAbsolutePath())) {
      for (String root : SOURCE_ROOTS) {
        Path path = start.resolve(root).resolve(name).normalize();
        if (Files.isRegularFile(path)) {
          return path;
        }
      }
    }
    return Path.of(name);
  }

  private static int search(List<String> lines, int start, String name, String pattern) {
    Pattern declaration = Pattern.compile(String.format(pattern, Pattern.quote(name)));
    for (int i = start; i < lines.size(); i++) {
      if (lines.get(i).contains(name) && declaration.matcher(lines.get(i)).find()) {
        return i;
      }
    }
    return start;
  }
}
