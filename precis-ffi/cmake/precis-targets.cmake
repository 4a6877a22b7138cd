# The two targets, the same for find_package and for add_subdirectory. Further arguments go to add_library.
function(precis_add_targets includedir libdir shared system_libraries)
  add_library(precis::precis SHARED IMPORTED ${ARGN})
  set_target_properties(precis::precis PROPERTIES
    IMPORTED_LOCATION "${shared}"
    INTERFACE_INCLUDE_DIRECTORIES "${includedir}")
  get_filename_component(soname "${shared}" NAME)
  if(WIN32)
    set_target_properties(precis::precis PROPERTIES IMPORTED_IMPLIB "${libdir}/libprecis.dll.a")
  else()
    set_target_properties(precis::precis PROPERTIES IMPORTED_SONAME "${soname}")
  endif()
  add_library(precis::static STATIC IMPORTED ${ARGN})
  set_target_properties(precis::static PROPERTIES
    IMPORTED_LOCATION "${libdir}/libprecis.a"
    INTERFACE_INCLUDE_DIRECTORIES "${includedir}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}")
endfunction()
