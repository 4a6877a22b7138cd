precis_add_module(precis_prosody NAME precis_prep DESTINATION lib/precis/prosody SOURCES prep.c
  INCLUDES "${PRECIS_LUA_INCLUDE_DIR}/lua5.4")
precis_install(FILES mod_precis.lua rfc7622.lua stringprep.lua DESTINATION share/precis/prosody)
precis_install(DIRECTORY precis DESTINATION share/precis/prosody)
