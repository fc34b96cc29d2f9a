/* Runs each case of an old program in a process of its own, and prints a line with its result.
 *
 *   runner COUNT                       the program is linked in, and the system's loader finds the library
 *   runner COUNT PROGRAM.dll LIB.dll   both are x86-64 DLLs that need nothing from Windows, and are loaded here
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXPORTS, IMPORTS };
typedef unsigned long long __attribute__((ms_abi)) WindowsCase(int);
unsigned long long run_case(int) __attribute__((weak));

static uint16_t u16(const char *at) { return *(const uint16_t *)at; }
static uint32_t u32(const char *at) { return *(const uint32_t *)at; }
static char *optional_header(char *image) { return image + u32(image + 0x3c) + 24; }
static uint32_t directory(char *image, int index) { return u32(optional_header(image) + 112 + 8 * index); }

/* Maps a DLL at the address that it was linked for, so that it needs no relocation. */
static char *load(const char *path) {
  static char file[1 << 26];
  FILE *stream = fopen(path, "rb");
  if (!stream || !fread(file, 1, sizeof file, stream)) exit(2);
  char *header = optional_header(file), *base = *(char **)(header + 24);
  int all = PROT_READ | PROT_WRITE | PROT_EXEC;
  if (mmap(base, u32(header + 56), all, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != base) exit(2);
  memcpy(base, file, u32(header + 60));
  char *section = header + u16(header - 4);
  for (int left = u16(header - 18); left > 0; left--, section += 40)
    memcpy(base + u32(section + 12), file + u32(section + 20), u32(section + 16));
  return base;
}

static void protect(char *image) {
  char *header = optional_header(image), *section = header + u16(header - 4);
  for (int left = u16(header - 18); left > 0; left--, section += 40) {
    uint32_t flags = u32(section + 36);
    int access = PROT_READ | (flags & 0x80000000 ? PROT_WRITE : 0) | (flags & 0x20000000 ? PROT_EXEC : 0);
    mprotect(image + u32(section + 12), u32(section + 8), access);
  }
}

static void *exported(char *image, const char *name) {
  char *table = image + directory(image, EXPORTS);
  for (uint32_t index = 0; index < u32(table + 24); index++) {
    if (strcmp(image + u32(image + u32(table + 32) + 4 * index), name) != 0) continue;
    return image + u32(image + u32(table + 28) + 4 * u16(image + u32(table + 36) + 2 * index));
  }
  return NULL;
}

static WindowsCase *load_program(const char *program_path, const char *library_path) {
  char *program = load(program_path), *library = load(library_path);
  char **slot = (char **)(program + u32(program + directory(program, IMPORTS) + 16));
  for (; *slot; slot++) {
    const char *name = program + (uintptr_t)*slot + 2;
    if (!(*slot = exported(library, name))) printf("missing %s\n", name);
  }
  protect(program);
  protect(library);
  return exported(program, "run_case");
}

int main(int count, char **arguments) {
  WindowsCase *on_windows = count > 2 ? load_program(arguments[2], arguments[3]) : NULL;
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  setrlimit(RLIMIT_CPU, &(struct rlimit){5, 5});
  for (int index = 0; index < atoi(arguments[1]); index++) {
    fflush(stdout);
    if (fork() == 0) {
      printf("%d %llu\n", index, on_windows ? on_windows(index) : run_case(index));
      fflush(stdout);
      _exit(0);
    }
    wait(NULL);
  }
  return 0;
}
