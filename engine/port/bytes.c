/* Copying and filling memory. Wasm's own instructions for that call into the host, which costs more than
   the few bytes that Giac usually moves. */

#include <stddef.h>
#include <stdint.h>
#include <wasm_simd128.h>

enum { WORTH_THE_HOST = 512 };

typedef uint64_t __attribute__((aligned(1), may_alias)) Eight;
typedef uint32_t __attribute__((aligned(1), may_alias)) Four;

#define BULK __attribute__((target("bulk-memory-opt"), noinline))

BULK static void host_move(void *to, const void *from, size_t size) { __builtin_memmove(to, from, size); }

BULK static void host_fill(void *to, int byte, size_t size) { __builtin_memset(to, byte, size); }

/* From one to two `Word`s, as two that may overlap. */
#define MOVE_ENDS(Word) do { \
  const Word head = *(const Word *)from, tail = *(const Word *)(from + size - sizeof(Word)); \
  *(Word *)to = head; *(Word *)(to + size - sizeof(Word)) = tail; } while (0)

static inline __attribute__((always_inline)) void move(char *to, const char *from, size_t size) {
  if (size <= 16) {
    if (size >= 8) {
      MOVE_ENDS(Eight);
    } else if (size >= 4) {
      MOVE_ENDS(Four);
    } else if (size > 0) {
      const char head = from[0], middle = from[size / 2], tail = from[size - 1];
      to[0] = head, to[size / 2] = middle, to[size - 1] = tail;
    }
  } else if (size >= WORTH_THE_HOST) {
    host_move(to, from, size);
  } else {
    const v128_t head = wasm_v128_load(from), tail = wasm_v128_load(from + size - 16);
    if ((uintptr_t)to - (uintptr_t)from >= size) {
      for (size_t at = 16; at + 16 < size; at += 16) wasm_v128_store(to + at, wasm_v128_load(from + at));
    } else {
      for (size_t at = size - 16; at > 16; at -= 16) wasm_v128_store(to + at - 16, wasm_v128_load(from + at - 16));
    }
    wasm_v128_store(to, head);
    wasm_v128_store(to + size - 16, tail);
  }
}

void *memmove(void *to, const void *from, size_t size) {
  move(to, from, size);
  return to;
}

void *memcpy(void *to, const void *from, size_t size) {
  move(to, from, size);
  return to;
}

void *memset(void *start, int byte, size_t size) {
  char *to = start;
  if (size >= WORTH_THE_HOST) {
    host_fill(to, byte, size);
  } else if (size >= 16) {
    const v128_t bytes = wasm_i8x16_splat(byte);
    for (size_t at = 0; at + 16 < size; at += 16) wasm_v128_store(to + at, bytes);
    wasm_v128_store(to + size - 16, bytes);
  } else {
    while (size > 0) to[--size] = byte;
  }
  return start;
}
