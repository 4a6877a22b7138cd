/* Usage: driver PEER PROFILE [query]. Reads a string a line, in hex, and prints what the peer makes of it. */
#include <idn2.h>

#include "peers.h"

/* Strict IDNA2008, with no mapping but NFC. Lookup leaves out the CONTEXTO rules; registration has them. */
static int libidn2_encode(const char *name, char *out) {
    uint8_t *encoded;
    if (idn2_lookup_u8((const uint8_t *)name, &encoded, IDN2_NO_TR46 | IDN2_NFC_INPUT | IDN2_ALABEL_ROUNDTRIP)) return -1;
    int length = snprintf(out, PEER_OUTPUT, "%s", (char *)encoded);
    idn2_free(encoded);
    return length;
}

int main(int argc, char **argv) {
    static char line[2 * PEER_OUTPUT], text[PEER_OUTPUT], out[PEER_OUTPUT];
    if (argc < 3) return 2;
    int is_icu = strcmp(argv[1], "ICU") == 0, is_idn2 = strcmp(argv[1], "libidn2") == 0;
    icu_profile icu = icu_open(is_idn2 ? "Nameprep" : argv[2], argc > 3);
    libidn_profile libidn = libidn_open(is_idn2 ? "Nameprep" : argv[2], argc > 3);
    while (fgets(line, sizeof line, stdin)) {
        size_t length = strlen(line) / 2;
        for (size_t i = 0; i < length; i++) text[i] = (char)strtol((char[]){line[2 * i], line[2 * i + 1], 0}, NULL, 16);
        text[length] = 0;
        print_answer(is_idn2  ? libidn2_encode(text, out)
                     : is_icu ? icu_prepare(icu, text, length, out)
                              : libidn_prepare(libidn, text, length, out),
                     out);
        putchar('\n');
    }
    return 0;
}
