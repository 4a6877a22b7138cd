# Several versions of Lua may be installed, so a lua.h outside a folder of 5.4 does not count.
find_path(PRECIS_LUA_INCLUDE_DIR NAMES lua5.4/lua.h)
precis_needs(PRECIS_LUA_INCLUDE_DIR liblua5.4-dev)
precis_add_module(precis_lua NAME precis DESTINATION lib/lua/5.4 SOURCES precis.c
  INCLUDES "${PRECIS_LUA_INCLUDE_DIR}/lua5.4")
