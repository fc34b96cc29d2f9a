/* The freestanding half of the oracle. Every call goes through `spy`, which is in assembly. It saves the registers in `state`,
   runs a hook on a stack of its own, and restores the registers from what the hook has left there.

   Each hook writes out what it sees, and then overwrites every register and stack slot that is not claimed to carry a value.
   So a claim passes only if the value was there, and if the other side needed nothing else. */

#include "claims.h"

typedef __SIZE_TYPE__ size_t;
enum { POISON = 0x54, HOOK_STACK_BYTES = 1 << 16, ALIGNMENT = 256 };

struct state {
  unsigned char *stack, *return_address, *callee_stack, *hook_stack;
  void (*hook_on_entry)(void), (*hook_on_return)(void), (*callee)(void), (*main)(void);
  unsigned char registers[REGISTER_BYTES] __attribute__((aligned(64)));
};

extern long system_call(long, const void *, long, long number);
extern void spy(void);
extern void (*const callers[])(void), (*const callees[])(void), describe_types(void);
void (*volatile spy_pointer)(void) = spy;
unsigned char sent[MAX_VALUES][VALUE_BYTES] __attribute__((aligned(64)));
unsigned char received[MAX_VALUES][VALUE_BYTES] __attribute__((aligned(64)));

static void on_entry(void), on_return(void), run(void);
static unsigned char stacks[3][HOOK_STACK_BYTES] __attribute__((aligned(ALIGNMENT)));
static unsigned char *callee_stack_on_entry;
static const struct claim *claim;
/* Read from standard input: the index of the first call, and whether to make only that call, with nothing overwritten. */
static struct { unsigned char first_high, first_low, is_control; } request;

#define TOP(index) (stacks[index] + HOOK_STACK_BYTES - 2 * STACK_BYTES - STACK_BIAS)
struct state state = {TOP(0), 0, 0, TOP(1), on_entry, on_return, 0, run};

void *memcpy(void *to, const void *from, size_t size) {
  for (size_t at = 0; at < size; at++) ((char *)to)[at] = ((const char *)from)[at];
  return to;
}

void *memset(void *to, int byte, size_t size) {
  for (size_t at = 0; at < size; at++) ((char *)to)[at] = byte;
  return to;
}

#ifdef __arm__
#define AEABI(suffix) \
  void __aeabi_memcpy##suffix(void *to, const void *from, size_t size) { memcpy(to, from, size); }
AEABI() AEABI(4) AEABI(8)
#endif

void emit(const void *bytes, size_t size) {
  for (long done; size > 0; size -= done, bytes = (const char *)bytes + done)
    if ((done = system_call(1, bytes, size, SYSTEM_WRITE)) <= 0) system_call(1, 0, 0, SYSTEM_EXIT);
}

/* A list of ranges has pairs of a start and a length, and ends with a length of zero. */
static void poison_registers(const short *ranges) {
  if (request.is_control) return;
  for (; ranges[1] != 0; ranges += 2) memset(state.registers + ranges[0], POISON, ranges[1]);
}

static void on_entry(void) {
  unsigned char *const stack = state.stack + STACK_BIAS;
  unsigned char *const copy = TOP(2) + STACK_BIAS + (size_t)stack % ALIGNMENT;
  emit(&state, sizeof state);
  emit(stack, STACK_BYTES);
  poison_registers(claim->idle_on_entry);
  if (request.is_control) memcpy(copy, stack, STACK_BYTES);
  else memset(copy, POISON, STACK_BYTES);
  for (const short *run = claim->stack; run[1] != 0; run += 2)
    memcpy(copy + run[0] - RETURN_ADDRESS_BYTES - STACK_BIAS, stack + run[0] - RETURN_ADDRESS_BYTES - STACK_BIAS, run[1]);
  state.callee_stack = callee_stack_on_entry = copy - STACK_BIAS;
}

static void on_return(void) {
  emit(&state, sizeof state);
  emit(state.stack + STACK_BIAS, STACK_BYTES);
  poison_registers(claim->idle_on_return);
  /* Some conventions have the callee pop arguments. */
  state.stack += state.callee_stack - callee_stack_on_entry;
}

/* The bytes are from 0x81 to 0xfe, so that any float among them is a normal number, which every move keeps as it is. */
static void run(void) {
  /* On each of these machines, the number of `read` is one less than that of `write`. */
  system_call(0, &request, sizeof request, SYSTEM_WRITE - 1);
  describe_types();
  for (unsigned index = request.first_high << 8 | request.first_low; index < sizeof claims / sizeof *claims; index++) {
    unsigned next = index % 126;
    claim = &claims[index];
    for (int value = 0; value < claim->count; value++) {
      for (int at = 0; at < claim->sizes[value]; at++) {
        sent[value][at] = 0x81 + next;
        next = next == 125 ? 0 : next + 1;
      }
      memset(received[value], 0, claim->sizes[value]);
    }
    state.callee = callees[index];
    callers[index]();
    for (int value = 0; value < claim->count; value++) {
      emit(sent[value], claim->sizes[value]);
      emit(received[value], claim->sizes[value]);
    }
    if (request.is_control) break;
  }
  system_call(0, 0, 0, SYSTEM_EXIT);
}
