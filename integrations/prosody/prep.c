/* Makes functions in the form of Prosody's util.encodings.stringprep, for the two scripts.
 *
 * Prosody calls them for every address of every stanza. The Lua module would cost a second call, and a message for each
 * refusal that nobody reads. */

#include <lauxlib.h>
#include <lua.h>
#include <precis.h>
#include <stdbool.h>
#include <string.h>

/* Prosody's own limit, on the input and on the result. */
#define MAX_BYTES 1023

#define PROFILES_TYPE "precis.prosody.profiles"
#define PROFILES lua_upvalueindex(1)
#define STOCK lua_upvalueindex(2)

typedef struct profiles {
    precis_profile *strict;
    precis_profile *lenient;
} profiles;

/* ICU takes directions from current Unicode, so a stored password may end in an Arabic letter that is newer than
 * stringprep. The directions of ASCII have not changed. */
static bool stock_may_accept(const precis_error *error) {
    return error->status == PRECIS_ERR_BIDI && error->code_point > 0x7F;
}

/* prep(text, strict) gives a string or nil. */
static int prep(lua_State *L) {
    size_t length;
    const char *text = luaL_checklstring(L, 1, &length);
    const profiles *both = lua_touserdata(L, PROFILES);
    const precis_profile *profile = lua_toboolean(L, 2) ? both->strict : both->lenient;
    char out[MAX_BYTES + 1];
    size_t out_length;
    precis_error error;

    if (length > MAX_BYTES) {
        lua_pushnil(L);
        return 1;
    }
    if (precis_enforce(profile, text, length, out, sizeof out, &out_length, &error) == PRECIS_OK) {
        if (out_length == length && memcmp(out, text, length) == 0) lua_pushvalue(L, 1);
        else lua_pushlstring(L, out, out_length);
    } else if (stock_may_accept(&error) && !lua_isnil(L, STOCK)) {
        lua_pushvalue(L, STOCK);
        lua_insert(L, 1);
        lua_call(L, lua_gettop(L) - 1, 1);
    } else {
        lua_pushnil(L);
    }
    return 1;
}

static int free_profiles(lua_State *L) {
    profiles *both = luaL_checkudata(L, 1, PROFILES_TYPE);
    precis_profile_free(both->strict);
    precis_profile_free(both->lenient);
    *both = (profiles){NULL, NULL};
    return 0;
}

static void parse(lua_State *L, int index, precis_profile **profile) {
    precis_status status = precis_profile_new(luaL_checkstring(L, index), profile, NULL);
    luaL_argcheck(L, status == PRECIS_OK, index, precis_strerror(status));
}

/* new_prep(strict_line, lenient_line [, stock]), where `stock` is the stringprep function that it replaces. */
static int new_prep(lua_State *L) {
    lua_settop(L, 3);
    profiles *both = lua_newuserdatauv(L, sizeof *both, 0);
    *both = (profiles){NULL, NULL};
    luaL_setmetatable(L, PROFILES_TYPE);
    parse(L, 1, &both->strict);
    parse(L, 2, &both->lenient);
    lua_pushvalue(L, 3);
    lua_pushcclosure(L, prep, 2);
    return 1;
}

LUAMOD_API int luaopen_precis_prep(lua_State *L) {
    luaL_checkversion(L);
    luaL_newmetatable(L, PROFILES_TYPE);
    lua_pushcfunction(L, free_profiles);
    lua_setfield(L, -2, "__gc");
    lua_pushcfunction(L, new_prep);
    return 1;
}
