/* Runs a function on a painted stack of its own, as a coroutine server would, to see what it leaves there. */
#include <string.h>
#include <ucontext.h>

enum { STACK_SIZE = 1 << 19, PAINT = 0xA5, PAGE = 4096 };

static unsigned char stack[STACK_SIZE];

/* Returns how many bytes at the end of `stack` were used. */
static size_t run_on_painted_stack(void (*function)(void)) {
    static ucontext_t caller, coroutine;
    static size_t unused;
    memset(stack + unused, PAINT, STACK_SIZE - unused);
    getcontext(&coroutine);
    coroutine.uc_stack.ss_sp = stack;
    coroutine.uc_stack.ss_size = STACK_SIZE;
    coroutine.uc_link = &caller;
    makecontext(&coroutine, function, 0);
    swapcontext(&caller, &coroutine);

    /* The first page is far below any call, and so is still all paint. */
    for (unused = PAGE; memcmp(stack, stack + unused, PAGE) == 0;) unused += PAGE;
    while (stack[unused] == PAINT) unused++;
    return STACK_SIZE - unused;
}
