/* For a library in which every call panics. */
#include <precis.h>
#include <string.h>

#include "check.h"

int main(void) {
    char out[8] = "#";
    precis_error error;
    precis_profile *profile;
    CHECK(precis_profile_get("Jid") == NULL);
    CHECK(precis_profile_new("Jid", &profile, &error) == PRECIS_ERR_INTERNAL && profile == NULL);
    CHECK(precis_enforce(profile, "a", 1, out, sizeof out, NULL, &error) == PRECIS_ERR_INTERNAL);
    CHECK(error.status == PRECIS_ERR_INTERNAL && strcmp(error.reason, "panic") == 0 && strcmp(out, "#") == 0);
    CHECK(precis_compare(profile, "a", 1, "a", 1, NULL) == PRECIS_ERR_INTERNAL);
    return finish();
}
