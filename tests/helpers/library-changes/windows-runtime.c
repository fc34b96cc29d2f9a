/* The little that generated DLLs need from Microsoft's C runtime. */

int _fltused;

int atexit(void (*function)(void)) { return function == 0; }

void *memcpy(void *to, const void *from, unsigned long long size) {
  for (unsigned long long at = 0; at < size; at++) ((char *)to)[at] = ((const char *)from)[at];
  return to;
}

void *memset(void *to, int byte, unsigned long long size) {
  for (unsigned long long at = 0; at < size; at++) ((char *)to)[at] = (char)byte;
  return to;
}
