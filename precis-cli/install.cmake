# The man page is committed, since a command that was built for another machine cannot be run to make it.
install(FILES "${CMAKE_CURRENT_LIST_DIR}/precis.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
