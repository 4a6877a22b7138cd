/* Replies with the bytes of stack that a call uses, those of the C library's functions among them. */
#include "stack.h"
#include "calls.h"

/* Uses as many bytes as the text has. */
static precis_status control(void) {
    char copy[text_len];
    memcpy(out, memcpy(copy, text, text_len), text_len);
    return PRECIS_OK;
}

int main(void) {
    while (read_request()) {
        size_t used = run_on_painted_stack(make_call_and_word_its_error);
        printf("%d %zu\n", status, used);
    }
    return 0;
}
