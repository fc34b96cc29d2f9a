// Turns the path of a source file into the URI that SARIF wants.
import { posix, win32 } from "node:path";

/** `C:\src`, `C:/src` or `\\server\share`. A PDB holds such paths even when it is read on another system. */
const WINDOWS_ROOT = /^(?:[A-Za-z]:[\\/]|\\\\)/;

/**
 * A file below `folder` gets a relative URI, because that is how a service finds it in the repository. Any other
 * absolute path becomes a `file:` URI. Each path is read in its own style, whatever system this runs on.
 */
export function uriOf(file: string, folder = process.cwd()): string {
  const path = withoutLongPathPrefix(file);
  const base = withoutLongPathPrefix(folder);
  const isOnWindows = WINDOWS_ROOT.test(base);
  const isWindowsPath = WINDOWS_ROOT.test(path);
  if (!isWindowsPath && !path.startsWith("/")) return encodePath(posix.normalize(path.replaceAll("\\", "/")));
  const style = isWindowsPath ? win32 : posix;
  if (isWindowsPath === isOnWindows) {
    const relative = style.relative(base, path).split(style.sep);
    if (relative[0] !== ".." && !style.isAbsolute(relative.join(style.sep))) return encodePath(relative.join("/"));
  }
  const normal = style.normalize(path).split(style.sep).join("/");
  if (normal.startsWith("//")) return `file:${encodePath(normal)}`;
  // The colon after a drive letter stays as it is (RFC 8089, appendix E.2).
  return isWindowsPath ? `file:///${normal.slice(0, 2)}${encodePath(normal.slice(2))}` : `file://${encodePath(normal)}`;
}

/** `\\?\C:\src` is `C:\src`, and `\\?\UNC\server\share` is `\\server\share`. */
function withoutLongPathPrefix(path: string): string {
  return path.replace(/^\\\\[?.]\\UNC\\/i, "\\\\").replace(/^\\\\[?.]\\(?=[A-Za-z]:)/, "");
}

function encodePath(path: string): string {
  // Going through bytes replaces a lone surrogate, which encodeURIComponent would refuse.
  return Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/");
}
