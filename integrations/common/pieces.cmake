# What the CMakeLists.txt of a piece calls. `precis_piece` is the piece's name.

# Leaves the piece out, unless VARIABLE holds what a find_path or find_program looked for. Those search again at each
# configuration until they succeed, so a package that is installed later is found.
macro(precis_needs variable debian_package)
  if(NOT ${variable})
    set(precis_missing "${debian_package}" PARENT_SCOPE)
    return()
  endif()
endmacro()

# install(), into the piece's component.
function(precis_install)
  if(PRECIS_INSTALL)
    install(${ARGN} COMPONENT ${precis_piece})
  endif()
endfunction()

# precis_add_module(TARGET NAME name DESTINATION folder SOURCES file... [INCLUDES folder...] [STATIC])
#
# Builds name.so for a host to load, and installs it. The host supplies its own functions, so its library is not linked.
# The module finds libprecis from its own place. With STATIC it holds a private copy, and can be moved alone.
function(precis_add_module target)
  cmake_parse_arguments(PARSE_ARGV 1 module STATIC "NAME;DESTINATION" "SOURCES;INCLUDES")
  add_library(${target} MODULE ${module_SOURCES})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${module_NAME} PREFIX "" SUFFIX .so C_STANDARD 11)
  target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  target_include_directories(${target} SYSTEM PRIVATE ${module_INCLUDES})
  target_compile_options(${target} PRIVATE -Wall -Wextra)
  if(NOT CMAKE_BUILD_TYPE)
    target_compile_options(${target} PRIVATE -O2)
  endif()

  if(APPLE)
    set(origin @loader_path)
    target_link_options(${target} PRIVATE LINKER:-undefined,dynamic_lookup)
  else()
    set(origin $ORIGIN)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
  if(module_STATIC)
    target_link_libraries(${target} PRIVATE precis::static)
  else()
    target_link_libraries(${target} PRIVATE precis::precis)
    file(RELATIVE_PATH libdir "${CMAKE_INSTALL_PREFIX}/${module_DESTINATION}" "${CMAKE_INSTALL_FULL_LIBDIR}")
    set_target_properties(${target} PROPERTIES INSTALL_RPATH "${origin}/${libdir}")
  endif()
  precis_install(TARGETS ${target} LIBRARY DESTINATION "${module_DESTINATION}")
endfunction()
