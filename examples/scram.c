/* The password step of SCRAM-SHA-256 (RFC 5802 section 3): SaltedPassword = Hi(Normalize(password), salt, i).
 *
 *     cc scram.c $(pkg-config --cflags --libs precis) -lcrypto -o scram
 *     echo pencil | ./scram SASLprep salt 4096
 */
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <precis.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    const precis_profile *profile = argc == 4 ? precis_profile_get(argv[1]) : NULL;
    char password[1024];
    size_t length = profile ? fread(password, 1, sizeof password, stdin) : 0;
    if (!profile || atoi(argv[3]) < 1 || length == sizeof password) {
        fprintf(stderr, "usage: scram SASLprep|SASLprepPostgres SALT ITERATIONS < password of at most 1,023 bytes\n");
        return 2;
    }
    if (length > 0 && password[length - 1] == '\n') length--;

    /* Normalization can make a string eleven times as long. */
    char prepared[11 * sizeof password];
    unsigned char salted[32];
    precis_error error;
    int done = precis_enforce(profile, password, length, prepared, sizeof prepared, &length, &error) == PRECIS_OK &&
               PKCS5_PBKDF2_HMAC(prepared, (int)length, (unsigned char *)argv[2], (int)strlen(argv[2]), atoi(argv[3]),
                                 EVP_sha256(), sizeof salted, salted);
    OPENSSL_cleanse(password, sizeof password);
    OPENSSL_cleanse(prepared, sizeof prepared);

    if (!done) {
        char message[256] = "the key derivation failed";
        if (error.status != PRECIS_OK) precis_error_message(&error, message, sizeof message);
        fprintf(stderr, "scram: %s\n", message);
        return 1;
    }
    for (size_t i = 0; i < sizeof salted; i++) printf("%02x", salted[i]);
    putchar('\n');
    return 0;
}
