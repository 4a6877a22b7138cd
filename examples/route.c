/* Routes XMPP stanzas by the canonical form of their address.
 *
 *     cc route.c $(pkg-config --cflags --libs precis) -o route
 *     ./route Juliet@Example.COM/balcony romeo@xn--bcher-kva.example
 */
#include <precis.h>
#include <stdio.h>
#include <string.h>

/* Both are kept in canonical form, so routing compares bytes. */
static const char DOMAIN[] = "example.com";
static const char *const SESSIONS[] = {"juliet@example.com/balcony", "juliet@example.com/chamber"};

static void route(const precis_profile *jid, const char *to) {
    char address[3072]; /* three parts of 1,023 bytes, two separators and a NUL */
    precis_jid parts;
    precis_error error;
    if (precis_split_jid(jid, to, PRECIS_NUL_TERMINATED, address, sizeof address, NULL, &parts, &error) != PRECIS_OK) {
        precis_error_message(&error, address, sizeof address);
        printf("jid-malformed: %s\n", address);
        return;
    }

    const char *domain = address + parts.domainpart.offset;
    if (parts.domainpart.length != strlen(DOMAIN) || memcmp(domain, DOMAIN, strlen(DOMAIN)) != 0) {
        printf("forward to %.*s\n", (int)parts.domainpart.length, domain);
        return;
    }
    if (parts.localpart.offset == PRECIS_NO_OFFSET) {
        puts("handle in the server");
        return;
    }

    /* A full address names one session, and a bare one all of that account's. */
    size_t length = strlen(address);
    char next = parts.resourcepart.offset == PRECIS_NO_OFFSET ? '/' : '\0';
    int delivered = 0;
    for (size_t i = 0; i < sizeof SESSIONS / sizeof *SESSIONS; i++)
        if (strncmp(SESSIONS[i], address, length) == 0 && SESSIONS[i][length] == next)
            delivered = printf("deliver to %s\n", SESSIONS[i]);
    if (!delivered) printf("store for %.*s\n", (int)parts.localpart.length, address);
}

int main(int argc, char **argv) {
    const precis_profile *jid = precis_profile_get("Jid");
    for (int i = 1; i < argc; i++) route(jid, argv[i]);
    return 0;
}
