/* Replies with how often a call allocates, and the most bytes that it holds at once. */
#include "allocations.h"
#include "calls.h"

/* Holds the text twice over. */
static precis_status control(void) {
    free(realloc(malloc(text_len), text_len));
    return PRECIS_OK;
}

int main(void) {
    while (read_request()) {
        size_t before = peak_bytes = live_bytes;
        allocations = 0;
        make_call_and_word_its_error();
        if (live_bytes != before) fail("memory was not freed under", line);
        printf("%d %zu %zu\n", status, allocations, peak_bytes - before);
    }
    return 0;
}
