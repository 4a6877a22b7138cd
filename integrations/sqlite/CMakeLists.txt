find_path(PRECIS_SQLITE_INCLUDE_DIR sqlite3ext.h)
precis_needs(PRECIS_SQLITE_INCLUDE_DIR libsqlite3-dev)
precis_add_module(precis_sqlite NAME precis DESTINATION lib/precis/sqlite SOURCES precis.c
  INCLUDES "${PRECIS_SQLITE_INCLUDE_DIR}")
