/* The stable names of the numbers in precis.h, for the bindings that give words in their place. */

#ifndef PRECIS_NAMES_H
#define PRECIS_NAMES_H

#include <precis.h>

/* The kind of a refusal. */
static inline const char *glue_kind_name(precis_status status) {
    switch (status) {
    case PRECIS_ERR_INVALID_UTF8: return "invalid_utf8";
    case PRECIS_ERR_EMPTY: return "empty";
    case PRECIS_ERR_TOO_LONG: return "too_long";
    case PRECIS_ERR_DISALLOWED: return "disallowed";
    case PRECIS_ERR_UNASSIGNED: return "unassigned";
    case PRECIS_ERR_CONTEXT: return "context";
    case PRECIS_ERR_BIDI: return "bidi";
    case PRECIS_ERR_UNSTABLE: return "unstable";
    case PRECIS_ERR_SYNTAX: return "syntax";
    case PRECIS_ERR_SCRIPT: return "script";
    default: return "unknown"; /* a kind that a later libprecis added */
    }
}

static inline const char *glue_property_name(precis_property property) {
    switch (property) {
    case PRECIS_PROPERTY_PVALID: return "PVALID";
    case PRECIS_PROPERTY_FREE_PVAL: return "FREE_PVAL";
    case PRECIS_PROPERTY_CONTEXTJ: return "CONTEXTJ";
    case PRECIS_PROPERTY_CONTEXTO: return "CONTEXTO";
    case PRECIS_PROPERTY_UNASSIGNED: return "UNASSIGNED";
    default: return "DISALLOWED";
    }
}

#endif
