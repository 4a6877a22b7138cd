/* The C contestants. workers.py describes the requests. */
#define _POSIX_C_SOURCE 200809L

#include <precis.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../../tests/interop/peers.h"

enum { MAX_LINES = 4096, MAX_FILE = 1 << 20 };
static const double MEASURING_NS = 4e6;

static const char *lines[MAX_LINES];
static size_t lengths[MAX_LINES], count;

static void load(const char *path) {
    static char text[MAX_FILE];
    FILE *file = fopen(path, "rb");
    if (!file) exit(2);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    fclose(file);
    count = 0;
    for (char *line = strtok(text, "\n"); line && count < MAX_LINES; line = strtok(NULL, "\n")) {
        lines[count] = line;
        lengths[count++] = strlen(line);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

static int ours(const precis_profile *profile, const char *text, size_t length, char *out) {
    size_t written;
    precis_error error;
    return precis_enforce(profile, text, length, out, PEER_OUTPUT, &written, &error) == PRECIS_OK ? (int)written : -1;
}

/* A macro, so that each contestant gets a loop of its own and no indirect call. */
#define SERVE(work, profile)                                                              \
    if (answers) {                                                                        \
        for (size_t i = 0; i < count; i++) {                                              \
            print_answer(work(profile, lines[i], lengths[i], out), out);                  \
            putchar(i + 1 < count ? ',' : '\n');                                          \
        }                                                                                 \
    } else {                                                                              \
        double start = now(), done = 0;                                                   \
        for (; now() - start < MEASURING_NS; done += count)                               \
            for (size_t i = 0; i < count; i++) work(profile, lines[i], lengths[i], out);  \
        printf("%f\n", (now() - start) / done);                                           \
    }

int main(void) {
    char verb[32], contestant[32], name[32], path[4096], out[PEER_OUTPUT];
    while (scanf(" %31[^\t]\t%31[^\t]\t%31[^\t]\t%4095[^\n]", verb, contestant, name, path) == 4) {
        int answers = strcmp(verb, "answers") == 0;
        load(path);
        if (strcmp(contestant, "C") == 0) {
            const precis_profile *profile = precis_profile_get(name);
            SERVE(ours, profile)
        } else if (strcmp(contestant, "ICU") == 0) {
            icu_profile profile = icu_open(name, 0);
            SERVE(icu_prepare, profile)
            usprep_close(profile.rules);
        } else {
            libidn_profile profile = libidn_open(name, 0);
            SERVE(libidn_prepare, profile)
        }
        fflush(stdout);
    }
    return 0;
}
