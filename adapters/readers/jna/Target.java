import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The target, from the JSON that describes it. */
final class Target {
  private static final Map<String, String> OS_NAMES =
      Map.of(
          "windows", "Windows 11", "macos", "Mac OS X", "ios", "Darwin", "freebsd", "FreeBSD",
          "netbsd", "NetBSD", "openbsd", "OpenBSD", "solaris", "SunOS");
  private static final Map<String, String> ARCHITECTURES =
      Map.of(
          "x86_64", "amd64", "powerpc", "ppc", "powerpc64", "ppc64", "s390", "s390x",
          "sparc64", "sparcv9", "riscv", "riscv64", "loongarch", "loongarch64");

  final String system;
  private final String json;

  Target(String json) {
    this.json = json;
    system = text("system");
  }

  int bytesOf(String scalar) {
    return Integer.parseInt(find(Pattern.quote('"' + scalar + '"') + ":\\{\"sizeBits\":(\\d+)")) / 8;
  }

  /** The system properties from which JNA and bindings tell the platform. */
  Map<String, String> properties() {
    String architecture = text("architecture");
    return Map.of(
        "os.name", OS_NAMES.getOrDefault(system, "Linux"),
        "os.arch", ARCHITECTURES.getOrDefault(architecture, architecture),
        "java.vm.name", system.equals("android") ? "Dalvik" : System.getProperty("java.vm.name"),
        "sun.cpu.endian", text("byteOrder"),
        "sun.arch.data.model", String.valueOf(bytesOf("void *") * 8));
  }

  private String text(String key) {
    return find('"' + key + "\":\"([^\"]*)");
  }

  private String find(String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(json);
    if (!matcher.find()) {
      throw new IllegalArgumentException("The description of the target lacks " + pattern);
    }
    return matcher.group(1);
  }
}
