/* Replies with what a call leaves on its stack, and with each block as the call freed it, both in hex. */
#include "allocations.h"
#include "calls.h"
#include "stack.h"

static unsigned char freed[1 << 25];
static size_t freed_len;

static void keep(const void *memory, size_t size) {
    if (freed_len + size + 8 > sizeof freed) fail("too much was freed under", line);
    memset((char *)memcpy(freed + freed_len, memory, size) + size, 0, 8);
    freed_len += (size + 7) / 8 * 8;
}

/* Leaves the text on the stack, and in a block that it outgrew, though it wipes the block that it frees. */
static precis_status control(void) {
    uint32_t copy[text_len / 4 + 1];
    char *grown = realloc(memcpy(malloc(text_len), memcpy(copy, text, text_len), text_len), 2 * text_len);
    free(memset(grown, 0, text_len));
    return PRECIS_OK;
}

/* A long run of zeros is cut short, by a multiple of 8 bytes so that the rest stays aligned. */
static void print_hex(const unsigned char *memory, size_t size) {
    static const unsigned char ZEROS[32];
    putchar(' ');
    for (size_t i = 0; i < size; i++) {
        while (i >= 16 && size - i >= 16 && memcmp(memory + i - 16, ZEROS, sizeof ZEROS) == 0) i += 8;
        putchar("0123456789abcdef"[memory[i] >> 4]);
        putchar("0123456789abcdef"[memory[i] & 15]);
    }
}

int main(void) {
    before_free = keep;
    while (read_request()) {
        freed_len = 0;
        size_t used = (run_on_painted_stack(make_call) + 7) / 8 * 8;
        printf("%d", status);
        print_hex(stack + STACK_SIZE - used, used);
        print_hex(freed, freed_len);
        putchar('\n');
    }
    return 0;
}
