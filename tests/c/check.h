/* The least that a C test needs. */
#include <stdio.h>
#include <stdlib.h>

static long checks;

#define CHECK(condition)                                                  \
    do {                                                                  \
        checks++;                                                         \
        if (!(condition)) {                                               \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                                      \
        }                                                                 \
    } while (0)

static int finish(void) {
    printf("%ld checks\n", checks);
    return 0;
}
