/* What every piece of C between precis and a host would otherwise repeat. It holds no rule, and is not installed. */

#ifndef PRECIS_GLUE_H
#define PRECIS_GLUE_H

#include <precis.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Gives memory that the host reclaims by itself, or NULL. For hosts whose errors jump past any clean-up. */
typedef void *glue_allocator(void *context, size_t size);

/* An output buffer that starts on the stack and grows to fit. It points into itself, so it cannot be copied. */
typedef struct glue_buffer {
    char *data;
    size_t size;
    size_t length; /* of the last result, without its NUL */
    glue_allocator *allocate;
    void *context;
    char first[1024];
} glue_buffer;

/* precis_enforce, precis_prepare or precis_compare_key. */
typedef precis_status glue_operation(const precis_profile *profile, const char *text, size_t text_len, char *out,
                                     size_t out_size, size_t *out_len, precis_error *error);

/* A function that takes no profile, such as precis_skeleton. */
typedef precis_status glue_conversion(const char *text, size_t text_len, char *out, size_t out_size, size_t *out_len,
                                      precis_error *error);

/* With a NULL `allocate` the buffer grows by malloc, and needs glue_free. */
static inline void glue_init(glue_buffer *out, glue_allocator *allocate, void *context) {
    out->data = out->first;
    out->size = sizeof out->first;
    out->length = 0;
    out->allocate = allocate;
    out->context = context;
    out->first[0] = '\0';
}

/* Leaves the buffer empty, and fit to be used again. */
static inline void glue_free(glue_buffer *out) {
    if (out->data != out->first && !out->allocate) free(out->data);
    glue_init(out, out->allocate, out->context);
}

/* Makes room for `length` bytes and a NUL. It need not keep the content. */
static inline bool glue_reserve(glue_buffer *out, size_t length) {
    if (length < out->size) return true;
    char *larger = out->allocate ? out->allocate(out->context, length + 1) : malloc(length + 1);
    if (!larger) return false;
    glue_free(out);
    out->data = larger;
    out->size = length + 1;
    return true;
}

static inline precis_status glue_out_of_memory(precis_error *error) {
    *error = (precis_error){PRECIS_ERR_INTERNAL, PRECIS_NO_CODE_POINT, PRECIS_NO_OFFSET, "out_of_memory", {0}};
    return error->status;
}

/* Whether the call that filled in `error` must be made again, now that the buffer has grown:
 *
 *     do precis_split_jid(profile, text, length, out.data, out.size, &out.length, &parts, &error);
 *     while (glue_grow(&out, &error));
 */
static inline bool glue_grow(glue_buffer *out, precis_error *error) {
    if (error->status != PRECIS_ERR_BUFFER_TOO_SMALL) return false;
    if (glue_reserve(out, out->length)) return true;
    out->length = 0;
    glue_out_of_memory(error);
    return false;
}

/* `text` must not lie in `out`, here and in glue_convert. */
static inline precis_status glue_run(glue_operation *operation, const precis_profile *profile, const char *text,
                                     size_t length, glue_buffer *out, precis_error *error) {
    do operation(profile, text, length, out->data, out->size, &out->length, error);
    while (glue_grow(out, error));
    return error->status;
}

static inline precis_status glue_convert(glue_conversion *conversion, const char *text, size_t length, glue_buffer *out,
                                         precis_error *error) {
    do conversion(text, length, out->data, out->size, &out->length, error);
    while (glue_grow(out, error));
    return error->status;
}

/* Whether the text has both a form and a key. Under Nickname it can have one without the other. */
static inline precis_status glue_validate(const precis_profile *profile, const char *text, size_t length,
                                          precis_error *error) {
    precis_status status = precis_enforce(profile, text, length, NULL, 0, NULL, error);
    if (status == PRECIS_ERR_BUFFER_TOO_SMALL) status = precis_compare_key(profile, text, length, NULL, 0, NULL, error);
    return status == PRECIS_ERR_BUFFER_TOO_SMALL ? PRECIS_OK : status;
}

/* Puts the error's sentence in the buffer, and returns it. Only a lack of memory cuts it short. */
static inline const char *glue_message(const precis_error *error, glue_buffer *out) {
    size_t length = precis_error_message(error, out->data, out->size);
    if (length >= out->size && glue_reserve(out, length)) precis_error_message(error, out->data, out->size);
    out->length = strlen(out->data);
    return out->data;
}

/* Whether the text is at fault, rather than the profile, the call or the machine. */
static inline bool glue_is_refusal(precis_status status) {
    return status > PRECIS_MISMATCH && status < PRECIS_ERR_BUFFER_TOO_SMALL;
}

/* precis_profile_new, for a line that has a length. A NUL in it is an error, and does not hide the options after it. */
static inline precis_status glue_profile_new(const char *line, size_t length, precis_profile **profile,
                                             precis_error *error) {
    char *copy = malloc(length + 1);
    *profile = NULL;
    if (!copy) return glue_out_of_memory(error);
    for (size_t i = 0; i < length; i++) copy[i] = (char)(line[i] ? line[i] : '\xff'); /* in no valid line */
    copy[length] = '\0';
    precis_status status = precis_profile_new(copy, profile, error);
    free(copy);
    return status;
}

#endif
