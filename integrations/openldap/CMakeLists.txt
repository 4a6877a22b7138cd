find_path(PRECIS_SLAPI_INCLUDE_DIR slapi-plugin.h)
precis_needs(PRECIS_SLAPI_INCLUDE_DIR slapi-dev)
find_path(PRECIS_LDAP_INCLUDE_DIR ldap.h)
precis_needs(PRECIS_LDAP_INCLUDE_DIR libldap-dev)
precis_add_module(precis_openldap NAME precis-slapi DESTINATION lib/precis SOURCES init.c check.c
  INCLUDES "${PRECIS_SLAPI_INCLUDE_DIR}" "${PRECIS_LDAP_INCLUDE_DIR}")
