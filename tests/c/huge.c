/* A string of 100 MB is refused at once: under a cap that leaves no room for a copy, and without reading it. */
#define _DEFAULT_SOURCE
#include <precis.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "check.h"

int main(int count, char **names) {
    const size_t length = 100 * 1000 * 1000;
    const struct rlimit cap = {128 << 20, 128 << 20};
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
    char out[8], *unreadable = mmap(NULL, length, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(unreadable != MAP_FAILED && count > 1);
    for (int i = 1; i < count; i++)
        CHECK(precis_enforce(precis_profile_get(names[i]), unreadable, length, out, sizeof out, NULL, NULL) == PRECIS_ERR_TOO_LONG);
    CHECK(precis_skeleton(unreadable, length, out, sizeof out, NULL, NULL) == PRECIS_ERR_TOO_LONG);
    return finish();
}
