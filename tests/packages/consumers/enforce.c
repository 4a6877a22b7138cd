/* Prints each line of standard input as the profile in argv[1] enforces it. It is both C99 and C++. */
#include <precis.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    const precis_profile *profile = argc == 2 ? precis_profile_get(argv[1]) : NULL;
    char line[4096];
    while (profile && fgets(line, sizeof line, stdin)) {
        precis_error error;
        if (precis_enforce(profile, line, strcspn(line, "\n"), line, sizeof line, NULL, &error) == PRECIS_OK)
            puts(line);
        else
            printf("refused: %s\n", error.reason);
    }
    return !profile;
}
