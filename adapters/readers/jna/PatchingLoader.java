import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Loads the bindings and JNA, with {@link StandIns} in place of JNA's native methods. */
final class PatchingLoader extends URLClassLoader {
  private final Map<String, ClassFile> files = new HashMap<>();

  PatchingLoader(Path bindings, String classPath) throws IOException {
    super(new URL[] {bindings.toUri().toURL()}, getPlatformClassLoader());
    for (String entry : classPath.split(File.pathSeparator)) {
      File file = new File(entry).getAbsoluteFile();
      File[] found = entry.endsWith("*") ? file.getParentFile().listFiles((folder, name) -> name.endsWith(".jar")) : new File[] {file};
      for (File each : found == null || entry.isEmpty() ? new File[0] : found) {
        addURL(each.toURI().toURL());
      }
    }
  }

  /** A loader of the same classes, which are initialized anew. */
  PatchingLoader(PatchingLoader other) {
    super(other.getURLs(), getPlatformClassLoader());
  }

  ClassFile factsOf(String name) throws IOException {
    if (!files.containsKey(name)) {
      try (InputStream content = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (content == null) {
          throw new IOException(name + " was not found");
        }
        files.put(name, new ClassFile(content.readAllBytes()));
      }
    }
    return files.get(name);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.equals(StandIns.class.getName())) {
      return StandIns.class;
    }
    try {
      ClassFile file = factsOf(name);
      if (name.equals("com.sun.jna.Platform")) {
        file.unfreeze();
      }
      byte[] patched = file.patched();
      return defineClass(name, patched, 0, patched.length);
    } catch (IOException error) {
      throw new ClassNotFoundException(name);
    }
  }
}
