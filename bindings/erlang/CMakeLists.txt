find_program(PRECIS_ERLC erlc)
precis_needs(PRECIS_ERLC erlang-dev)
# erlc is in bin of the Erlang root, or of the runtime system inside it.
file(REAL_PATH "${PRECIS_ERLC}" erlc)
get_filename_component(erlang_bin "${erlc}" DIRECTORY)
find_path(PRECIS_ERLANG_INCLUDE_DIR erl_nif.h HINTS "${erlang_bin}/../usr/include" "${erlang_bin}/../include")
precis_needs(PRECIS_ERLANG_INCLUDE_DIR erlang-dev)

# Compiles one module of the current folder, and installs it.
function(precis_add_beam source destination)
  get_filename_component(module "${source}" NAME_WE)
  add_custom_command(OUTPUT ${module}.beam DEPENDS "${source}" VERBATIM
    COMMAND "${PRECIS_ERLC}" +debug_info +deterministic "${CMAKE_CURRENT_SOURCE_DIR}/${source}")
  add_custom_target(precis_beam_${module} ALL DEPENDS ${module}.beam)
  precis_install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${module}.beam" DESTINATION "${destination}")
endfunction()

set(application lib/erlang/lib/precis)
precis_add_module(precis_erlang NAME precis_nif DESTINATION ${application}/priv SOURCES c_src/precis_nif.c
  INCLUDES "${PRECIS_ERLANG_INCLUDE_DIR}")
precis_add_beam(src/precis.erl ${application}/ebin)
configure_file(src/precis.app.in precis.app @ONLY)
precis_install(FILES "${CMAKE_CURRENT_BINARY_DIR}/precis.app" DESTINATION ${application}/ebin)
