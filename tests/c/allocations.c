/* Short text allocates nothing. Linked statically, with the linker's --wrap on each allocation function. */
#include <precis.h>
#include <string.h>

#include "check.h"

static long allocations;

#define COUNT(type, name, parameters, arguments) \
    type __real_##name parameters;               \
    type __wrap_##name parameters {              \
        allocations++;                           \
        return __real_##name arguments;          \
    }

COUNT(void *, malloc, (size_t size), (size))
COUNT(void *, calloc, (size_t count, size_t size), (count, size))
COUNT(void *, realloc, (void *memory, size_t size), (memory, size))
COUNT(int, posix_memalign, (void **memory, size_t alignment, size_t size), (memory, alignment, size))

int main(void) {
    static const char *const NAMES[] = {"UsernameCaseMapped", "OpaqueString", "Nickname", "SASLprep", "LdapCaseIgnore", "Jid"};
    static const char *const UNITS[] = {"A", "\xC3\x89", "\xEF\xB7\xBA", "\xCC\x81\xCC\x96", "\xEF\xBC\xAA", "a\t"};
    char text[4096], out[4096], *copy;
    precis_error error;
    precis_jid parts;
    for (size_t n = 0; n < sizeof NAMES / sizeof *NAMES; n++) {
        for (size_t u = 0; u < sizeof UNITS / sizeof *UNITS; u++) {
            const precis_profile *profile = precis_profile_get(NAMES[n]);
            for (text[0] = 0; strlen(text) + strlen(UNITS[u]) <= 256;) strcat(text, UNITS[u]);
            precis_status status = precis_enforce(profile, text, strlen(text), out, sizeof out, NULL, &error);
            CHECK(precis_enforce(profile, text, strlen(text), text, sizeof text, NULL, &error) == status);
            CHECK(status < PRECIS_ERR_BUFFER_TOO_SMALL && allocations == 0);
        }
    }
    const precis_profile *jid = precis_profile_get("Jid");
    CHECK(precis_split_jid(jid, "\xC3\x89@xn--tda.de/r", PRECIS_NUL_TERMINATED, out, sizeof out, NULL, &parts, NULL) == PRECIS_OK);
    CHECK(allocations == 0);

    /* The count does see the library's allocations. */
    CHECK(precis_enforce_alloc(jid, "a", 1, &copy, NULL, NULL) == PRECIS_OK && allocations == 1);
    precis_free(copy);
    return finish();
}
