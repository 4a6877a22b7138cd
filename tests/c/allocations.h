/* Stands in for the allocator. Link statically, with the linker's --wrap on each of the five functions. */
#include <stdlib.h>
#include <string.h>

/* Each block has its size in front of it. */
enum { HEADER = 64 };

static size_t allocations, live_bytes, peak_bytes;
static void (*before_free)(const void *memory, size_t size);

int __real_posix_memalign(void **memory, size_t alignment, size_t size);
void __real_free(void *memory);

static size_t *header_of(void *memory) { return (size_t *)((char *)memory - HEADER); }

/* Zeroed, so that what a block holds when it is freed was put there since. */
void *__wrap_malloc(size_t size) {
    void *block;
    if (__real_posix_memalign(&block, HEADER, HEADER + size) != 0) abort();
    allocations++;
    live_bytes += *(size_t *)block = size;
    if (live_bytes > peak_bytes) peak_bytes = live_bytes;
    return memset((char *)block + HEADER, 0, size);
}

void __wrap_free(void *memory) {
    if (!memory) return;
    if (before_free) before_free(memory, *header_of(memory));
    live_bytes -= *header_of(memory);
    __real_free(header_of(memory));
}

void *__wrap_calloc(size_t count, size_t size) { return __wrap_malloc(count * size); }

/* It always moves the block, as any allocator may. */
void *__wrap_realloc(void *memory, size_t size) {
    void *moved = __wrap_malloc(size);
    if (memory) memcpy(moved, memory, size < *header_of(memory) ? size : *header_of(memory));
    __wrap_free(memory);
    return moved;
}

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    if (alignment > HEADER) abort();
    *memory = __wrap_malloc(size);
    return 0;
}
