/* ICU's and GNU libidn's stringprep, from UTF-8 to UTF-8, for the interoperation tests and the benchmark. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stringprep.h>
#include <unicode/usprep.h>
#include <unicode/ustring.h>

enum { PEER_OUTPUT = 4096 };

typedef struct {
    UStringPrepProfile *rules;
    int options;
} icu_profile;

typedef struct {
    const Stringprep_profile *rules;
    Stringprep_profile_flags flags;
} libidn_profile;

static const struct {
    const char *name;
    UStringPrepProfileType icu;
    const Stringprep_profile *libidn;
} PEER_PROFILES[] = {
    {"SASLprep", USPREP_RFC4013_SASLPREP, stringprep_saslprep},
    {"Nodeprep", USPREP_RFC3920_NODEPREP, stringprep_xmpp_nodeprep},
    {"Resourceprep", USPREP_RFC3920_RESOURCEPREP, stringprep_xmpp_resourceprep},
    {"Nameprep", USPREP_RFC3491_NAMEPREP, stringprep_nameprep},
    {"Trace", USPREP_RFC4505_TRACE, stringprep_trace},
    {"iSCSI", USPREP_RFC3722_ISCSI, stringprep_iscsi},
    {"LdapCaseExact", USPREP_RFC4518_LDAP, NULL},
    {"LdapCaseIgnore", USPREP_RFC4518_LDAP_CI, NULL},
};

static size_t peer_row(const char *name) {
    for (size_t row = 0; row < sizeof PEER_PROFILES / sizeof *PEER_PROFILES; row++)
        if (strcmp(PEER_PROFILES[row].name, name) == 0) return row;
    fprintf(stderr, "no peer has the profile %s\n", name);
    exit(2);
}

static icu_profile icu_open(const char *name, int query) {
    UErrorCode status = U_ZERO_ERROR;
    icu_profile profile = {usprep_openByType(PEER_PROFILES[peer_row(name)].icu, &status),
                           query ? USPREP_ALLOW_UNASSIGNED : USPREP_DEFAULT};
    if (U_FAILURE(status)) exit(2);
    return profile;
}

static libidn_profile libidn_open(const char *name, int query) {
    libidn_profile profile = {PEER_PROFILES[peer_row(name)].libidn, query ? 0 : STRINGPREP_NO_UNASSIGNED};
    return profile;
}

/* These return the length of the output, or -1 for a refusal. `out` has room for PEER_OUTPUT bytes. */

static int icu_prepare(icu_profile profile, const char *text, size_t length, char *out) {
    UChar source[PEER_OUTPUT], prepared[PEER_OUTPUT];
    UErrorCode status = U_ZERO_ERROR;
    int32_t units = 0, written = 0;
    u_strFromUTF8(source, PEER_OUTPUT, &units, text, (int32_t)length, &status);
    units = usprep_prepare(profile.rules, source, units, prepared, PEER_OUTPUT, profile.options, NULL, &status);
    u_strToUTF8(out, PEER_OUTPUT, &written, prepared, units, &status);
    return U_SUCCESS(status) ? written : -1;
}

static int libidn_prepare(libidn_profile profile, const char *text, size_t length, char *out) {
    memcpy(out, text, length + 1);
    return stringprep(out, PEER_OUTPUT, profile.flags, profile.rules) == STRINGPREP_OK ? (int)strlen(out) : -1;
}

/* The output in hex, or "!" for a refusal. */
static void print_answer(int length, const char *out) {
    if (length < 0) putchar('!');
    for (int i = 0; i < length; i++) printf("%02x", (unsigned char)out[i]);
}
