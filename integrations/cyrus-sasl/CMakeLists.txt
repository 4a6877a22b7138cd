find_path(PRECIS_SASL_INCLUDE_DIR sasl/saslplug.h)
precis_needs(PRECIS_SASL_INCLUDE_DIR libsasl2-dev)
# Cyrus looks for plug-ins in folders of its own, so this one must work from a copy.
precis_add_module(precis_cyrus_sasl NAME libprecis_canon DESTINATION lib/sasl2 SOURCES precis_canon.c
  INCLUDES "${PRECIS_SASL_INCLUDE_DIR}" STATIC)
# Under the system's prefix, this is the one folder that Cyrus searches.
if(NOT CMAKE_INSTALL_LIBDIR STREQUAL "lib")
  precis_install(TARGETS precis_cyrus_sasl LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/sasl2")
endif()
