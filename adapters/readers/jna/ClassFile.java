import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a few facts from a class file, and patches it. Chapter 4 of the JVM specification has the format. */
final class ClassFile {
  private static final int UTF8 = 1;
  private static final int INTEGER = 3;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;
  private static final int METHOD_REF = 10;
  private static final int NAME_AND_TYPE = 12;
  /** The size of a constant after its tag, by the tag. */
  private static final int[] SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

  private static final Set<String> STAND_INS =
      Arrays.stream(StandIns.class.getDeclaredMethods())
          .filter(each -> Modifier.isPublic(each.getModifiers()))
          .map(each -> each.getName() + MethodType.methodType(each.getReturnType(), each.getParameterTypes()).toMethodDescriptorString())
          .collect(Collectors.toSet());

  boolean loadsLibrary;
  boolean registersMethods;
  String sourceFile;
  /** The first line of its code. For a class with no constructor in its source, that is where it is declared. */
  Integer firstLine;
  /** The integer constants that can be read without running the class's initializer. */
  final Map<String, Long> literals = new HashMap<>();

  private final ByteBuffer bytes;
  private final int[] constants;
  private final int poolEnd;
  private final List<Integer> nativeCalls = new ArrayList<>();
  private final List<Integer> computedFields = new ArrayList<>();

  ClassFile(byte[] content) throws IOException {
    bytes = ByteBuffer.wrap(content);
    if (content.length < 10 || bytes.getInt() != 0xcafebabe) {
      throw new IOException("it is not a class file");
    }
    constants = new int[bytes.position(8).getChar()];
    for (int i = 1; i < constants.length; i++) {
      constants[i] = bytes.position() + 1;
      int tag = bytes.get();
      skip(tag == UTF8 ? bytes.getChar() : SIZES[tag]);
      i += tag == LONG || tag == DOUBLE ? 1 : 0;
    }
    poolEnd = bytes.position();
    for (int at : constants) {
      if (at > 0 && bytes.get(at - 1) == METHOD_REF && text(target(bytes.getChar(at), 0)).equals("com/sun/jna/Native")) {
        String name = text(target(bytes.getChar(at + 2), 0));
        registersMethods |= name.equals("register");
        loadsLibrary |= name.matches("load|loadLibrary|register");
        nativeCalls.add(at);
      }
    }
    skip(6);
    skip(2 * bytes.getChar());
    for (int fieldsThenMethods = 0; fieldsThenMethods < 2; fieldsThenMethods++) {
      for (int count = bytes.getChar(); count > 0; count--) {
        int start = bytes.position();
        skip(6);
        if (!readAttributes(text(bytes.getChar(start + 2))) && fieldsThenMethods == 0) {
          computedFields.add(start);
        }
      }
    }
    readAttributes(null);
  }

  /** Returns whether the attributes give a field its value. */
  private boolean readAttributes(String owner) throws IOException {
    boolean hasValue = false;
    for (int count = bytes.getChar(); count > 0; count--) {
      String name = text(bytes.getChar());
      int end = bytes.getInt() + bytes.position();
      if (name.equals("SourceFile")) {
        sourceFile = text(bytes.getChar());
      } else if (name.equals("ConstantValue")) {
        hasValue = true;
        int at = constants[bytes.getChar()];
        if (bytes.get(at - 1) == INTEGER || bytes.get(at - 1) == LONG) {
          literals.put(owner, bytes.get(at - 1) == LONG ? bytes.getLong(at) : bytes.getInt(at));
        }
      } else if (name.equals("Code")) {
        skip(4);
        skip(bytes.getInt());
        skip(8 * bytes.getChar());
        readAttributes(owner);
      } else if (name.equals("LineNumberTable") && firstLine == null && bytes.getChar() > 0) {
        firstLine = (int) bytes.getChar(bytes.position() + 2);
      }
      bytes.position(end);
    }
    return hasValue;
  }

  /** Lets reflection set the fields that the class's initializer computes. */
  void unfreeze() {
    for (int at : computedFields) {
      bytes.putChar(at, (char) (bytes.getChar(at) & ~Modifier.FINAL));
    }
  }

  /** The class, with its calls of JNA's native methods sent to {@link StandIns}. */
  byte[] patched() throws IOException {
    ByteArrayOutputStream added = new ByteArrayOutputStream();
    DataOutputStream pool = new DataOutputStream(added);
    ByteBuffer copy = ByteBuffer.wrap(bytes.array().clone());
    int next = constants.length;
    for (int at : nativeCalls) {
      int name = target(bytes.getChar(at + 2), 0);
      // The stand-ins are compiled without JNA, so they take its classes as objects.
      String descriptor = text(target(bytes.getChar(at + 2), 2)).replaceAll("Lcom/sun/jna/\\w+;", "Ljava/lang/Object;");
      if (!STAND_INS.contains(text(name) + descriptor)) {
        continue;
      }
      for (String text : List.of(StandIns.class.getName(), descriptor)) {
        pool.writeByte(UTF8);
        pool.writeUTF(text);
      }
      pool.writeByte(CLASS);
      pool.writeChar(next);
      pool.writeByte(NAME_AND_TYPE);
      pool.writeChar(name);
      pool.writeChar(next + 1);
      copy.putChar(at, (char) (next + 2)).putChar(at + 2, (char) (next + 3));
      next += 4;
    }
    byte[] old = copy.putChar(8, (char) next).array();
    ByteBuffer result = ByteBuffer.allocate(old.length + added.size());
    return result.put(old, 0, poolEnd).put(added.toByteArray()).put(old, poolEnd, old.length - poolEnd).array();
  }

  private void skip(int count) {
    bytes.position(bytes.position() + count);
  }

  /** The index that a constant holds at an offset. */
  private int target(int constant, int offset) {
    return bytes.getChar(constants[constant] + offset);
  }

  private String text(int constant) throws IOException {
    return new DataInputStream(new ByteArrayInputStream(bytes.array(), constants[constant], bytes.limit())).readUTF();
  }
}
