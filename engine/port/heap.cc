// The allocator. Giac makes and frees millions of small objects, so those take a few instructions and have
// no header: each page of memory holds blocks of one size. A large block is a run of whole pages, and
// merges with its neighbours when it is freed.

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

namespace {

constexpr size_t PAGE = 1 << 16, MOST_PAGES = 1 << 16, FEWEST_NEW_PAGES = 16;
// Sizes go in steps up to FINE, and then two to each doubling up to LARGEST_SMALL.
constexpr size_t STEP = 16, FINE = 256, LARGEST_SMALL = PAGE / 2, FINE_KINDS = FINE / STEP;
constexpr uint8_t LARGE = 0, FREE = 255;

constexpr size_t kind_of(size_t size) {
  if (size <= FINE) return size ? (size + STEP - 1) / STEP : 1;
  const size_t power = 31 - __builtin_clz(size - 1);
  return FINE_KINDS + 2 * (power - __builtin_ctz(FINE)) + ((size - 1) >> (power - 1)) - 1;
}

constexpr size_t size_of(size_t kind) {
  if (kind <= FINE_KINDS) return kind * STEP;
  const size_t above = kind - FINE_KINDS - 1;
  return (FINE / 2 << above / 2) * (3 + above % 2);
}

constexpr size_t KINDS = kind_of(LARGEST_SMALL) + 1;
static_assert(size_of(kind_of(FINE + 1)) == 384 && size_of(kind_of(385)) == 512 && size_of(KINDS - 1) == LARGEST_SMALL);

struct Block {
  Block *next;
};

Block *freed[KINDS];
// The next block that was never used, in the newest page of each kind. At a page's start, there is none.
uintptr_t unused[KINDS];

// Both are right for the first and the last page of each run.
uint8_t kinds[MOST_PAGES];
uint16_t lengths[MOST_PAGES];
// No run before `first_free` is free. The heap is the pages from `heap_start` to before `heap_end`.
size_t heap_start, heap_end, first_free;

size_t page_of(const void *block) { return uintptr_t(block) / PAGE; }

void mark(size_t page, size_t length, uint8_t kind) {
  kinds[page] = kinds[page + length - 1] = kind;
  lengths[page] = lengths[page + length - 1] = length;
}

// Gives the first page of the free run that results.
size_t release(size_t page, size_t length) {
  if (page + length < heap_end && kinds[page + length] == FREE) length += lengths[page + length];
  if (page > heap_start && kinds[page - 1] == FREE) {
    length += lengths[page - 1];
    page -= lengths[page - 1];
  }
  mark(page, length, FREE);
  first_free = std::min(first_free, page);
  return page;
}

// The first page of a free run of at least `length` pages, or 0.
size_t find(size_t length) {
  while (first_free < heap_end && kinds[first_free] != FREE) first_free += lengths[first_free];
  for (size_t page = first_free; page < heap_end; page += lengths[page]) {
    if (kinds[page] == FREE && lengths[page] >= length) return page;
  }
  const size_t spare = heap_end && kinds[heap_end - 1] == FREE ? lengths[heap_end - 1] : 0;
  const size_t more = std::max(length - spare, FEWEST_NEW_PAGES), page = __builtin_wasm_memory_grow(0, more);
  if (page == SIZE_MAX) return 0;
  if (!heap_start) heap_start = first_free = page;
  heap_end = page + more;
  return release(page, more);
}

void *take(size_t length, uint8_t kind) {
  const size_t page = find(length);
  if (!page) {
    errno = ENOMEM;
    return nullptr;
  }
  if (lengths[page] > length) mark(page + length, lengths[page] - length, FREE);
  mark(page, length, kind);
  return reinterpret_cast<void *>(page * PAGE);
}

[[gnu::noinline]] void *allocate_slowly(size_t size) {
  if (size > LARGEST_SMALL) return take((size - 1) / PAGE + 1, LARGE);
  const size_t kind = kind_of(size), step = size_of(kind);
  if (Block *block = freed[kind]) {
    freed[kind] = block->next;
    return block;
  }
  const size_t offset = unused[kind] % PAGE;
  void *block = offset && offset + step <= PAGE ? reinterpret_cast<void *>(unused[kind]) : take(1, kind);
  if (block) unused[kind] = uintptr_t(block) + step;
  return block;
}

[[gnu::always_inline]] inline void *allocate(size_t size) {
  // No block has kind 0, so a size of 0 goes the slow way.
  const size_t kind = (size + STEP - 1) / STEP;
  if (size > FINE || !freed[kind]) return allocate_slowly(size);
  Block *block = freed[kind];
  freed[kind] = block->next;
  return block;
}

[[gnu::noinline]] void free_large(size_t page) {
  if (page) release(page, lengths[page]);
}

[[gnu::always_inline]] inline void deallocate(void *block) {
  const uint8_t kind = kinds[page_of(block)];
  if (kind == LARGE) return free_large(page_of(block));
  freed[kind] = new (block) Block{freed[kind]};
}

// Giac cannot go on without memory, so the host is left to end the instance.
[[gnu::always_inline]] inline void *allocate_or_trap(size_t size) {
  void *block = allocate(size);
  if (!block) __builtin_trap();
  return block;
}

}  // namespace

extern "C" {

void *malloc(size_t size) { return allocate(size); }

void free(void *block) { deallocate(block); }

void *calloc(size_t count, size_t each) {
  size_t size;
  void *block = allocate(__builtin_mul_overflow(count, each, &size) ? SIZE_MAX : size);
  return block ? std::memset(block, 0, size) : nullptr;
}

void *realloc(void *block, size_t size) {
  if (!block) return allocate(size);
  const size_t page = page_of(block), room = kinds[page] == LARGE ? lengths[page] * PAGE : size_of(kinds[page]);
  if (size <= room && (size >= room / 4 || room <= FINE)) return block;
  void *moved = allocate(size);
  if (!moved) return nullptr;
  std::memcpy(moved, block, std::min(size, room));
  deallocate(block);
  return moved;
}

// A block whose size is a power of two is aligned to that size.
void *aligned_alloc(size_t alignment, size_t size) {
  if (alignment <= STEP || size > LARGEST_SMALL) return allocate(size);
  while (alignment < size) alignment *= 2;
  return allocate(alignment);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  *block = aligned_alloc(alignment, size);
  return *block ? 0 : ENOMEM;
}

}  // extern "C"

void *operator new(size_t size) { return allocate_or_trap(size); }
void *operator new[](size_t size) { return allocate_or_trap(size); }
void operator delete(void *block) noexcept { deallocate(block); }
void operator delete[](void *block) noexcept { deallocate(block); }
void operator delete(void *block, size_t) noexcept { deallocate(block); }
void operator delete[](void *block, size_t) noexcept { deallocate(block); }
