/* Stands in for a compiler under Wine. It leaves its folder and arguments in %RELAY%, where the test finds them and runs
   the real compiler for Linux. Then it gives that compiler's output and exit code as its own. */
#include <windows.h>
#include <stdio.h>

static wchar_t *named(const wchar_t *ending) {
  wchar_t *path = calloc(MAX_PATH, sizeof *path);
  _snwprintf(path, MAX_PATH - 1, L"%ls\\%lu.%ls", _wgetenv(L"RELAY"), GetCurrentProcessId(), ending);
  return path;
}

int wmain(int count, wchar_t **words) {
  wchar_t folder[MAX_PATH];
  FILE *file = _wfopen(named(L"part"), L"wb");
  fwrite(folder, sizeof *folder, GetCurrentDirectoryW(MAX_PATH, folder) + 1, file);
  for (int index = 0; index < count; index++) fwrite(words[index], sizeof *folder, wcslen(words[index]) + 1, file);
  fclose(file);
  _wrename(named(L"part"), named(L"request"));

  for (int waits = 0; !(file = _wfopen(named(L"reply"), L"rb")); waits++) {
    if (waits == 12000) return 125;
    Sleep(10);
  }
  int status = fgetc(file);
  for (int byte; (byte = fgetc(file)) != EOF;) fputc(byte, stderr);
  fclose(file);
  _wremove(named(L"reply"));
  return status;
}
