# Builds with Cargo, and installs what a C or C++ program needs. See docs/c.md.
cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml precis_version LIMIT_COUNT 1 REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" precis_version "${precis_version}")
project(precis VERSION ${precis_version} LANGUAGES C
  DESCRIPTION "PRECIS, stringprep, IDNA2008 and XMPP addresses")

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" precis_is_top_level)
option(PRECIS_COMMAND "Build the precis command" ${precis_is_top_level})
option(PRECIS_INSTALL "Add the install rules of precis" ON)
set(PRECIS_CARGO_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
set(PRECIS_RUST_TARGET "" CACHE STRING "The target for Cargo, such as aarch64-unknown-linux-gnu")
find_program(PRECIS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH REQUIRED)

# On Windows, Rust's own default is for Microsoft's compiler.
set(precis_target "${PRECIS_RUST_TARGET}")
if(NOT precis_target AND MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(precis_target x86_64-pc-windows-gnu)
endif()

set(precis_cargo "${PRECIS_CARGO}" build --release --locked --target-dir "${PRECIS_CARGO_DIR}" -p precis-ffi)
set(precis_built "${PRECIS_CARGO_DIR}/release")
if(precis_target)
  # Rust links with the C compiler of the same target, unless the environment names another.
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${precis_target}_LINKER" precis_linker_variable)
  string(TOUPPER "${precis_linker_variable}" precis_linker_variable)
  if(NOT DEFINED ENV{${precis_linker_variable}})
    list(PREPEND precis_cargo "${CMAKE_COMMAND}" -E env "${precis_linker_variable}=${CMAKE_C_COMPILER}")
  endif()
  list(APPEND precis_cargo --target "${precis_target}")
  set(precis_built "${PRECIS_CARGO_DIR}/${precis_target}/release")
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile, set PRECIS_RUST_TARGET to one of: rustc --print target-list")
endif()
if(PRECIS_COMMAND)
  list(APPEND precis_cargo -p precis-cli)
endif()

# The ABI version, which precis-ffi/build.rs writes into the library.
if(APPLE)
  set(precis_link_name libprecis.dylib)
  set(precis_soname libprecis.1.dylib)
  set(precis_system_libraries "")
elseif(UNIX)
  set(precis_link_name libprecis.so)
  set(precis_soname libprecis.so.1)
  set(precis_system_libraries pthread ${CMAKE_DL_LIBS} m)
elseif(MINGW)
  set(precis_link_name libprecis.dll.a)
  set(precis_soname precis.dll)
  set(precis_system_libraries advapi32 dbghelp ntdll userenv ws2_32)
else()
  message(FATAL_ERROR "This file knows Unix and MinGW only. Elsewhere, run: cargo build --release -p precis-ffi")
endif()

set(precis_libdir "${PROJECT_BINARY_DIR}/lib")
set(precis_includedir "${PROJECT_SOURCE_DIR}/include")
set(precis_import "")
if(MINGW)
  set(precis_import "${precis_libdir}/${precis_link_name}")
endif()

# Cargo knows what is out of date, so it runs on every build.
set_source_files_properties(precis_always PROPERTIES SYMBOLIC ON)
add_custom_command(OUTPUT precis_always "${precis_libdir}/${precis_soname}" "${precis_libdir}/libprecis.a" ${precis_import}
  COMMAND ${precis_cargo}
  COMMAND "${CMAKE_COMMAND}" "-DFROM=${precis_built}" "-DTO=${precis_libdir}" "-DLINK_NAME=${precis_link_name}"
    "-DSONAME=${precis_soname}" "-DHEADER=${precis_includedir}/precis.h" "-DLINKER=${CMAKE_LINKER}"
    "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${PROJECT_SOURCE_DIR}/precis-ffi/cmake/stage.cmake"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building precis with Cargo" USES_TERMINAL VERBATIM)
add_custom_target(precis_cargo ALL DEPENDS precis_always)

include(precis-ffi/cmake/precis-targets.cmake)
precis_add_targets("${precis_includedir}" "${precis_libdir}" "${precis_libdir}/${precis_soname}"
  "${precis_system_libraries}" GLOBAL)
add_dependencies(precis::precis precis_cargo)
add_dependencies(precis::static precis_cargo)

add_subdirectory(integrations)

if(NOT PRECIS_INSTALL)
  return()
endif()

# Windows looks for a DLL where it looks for programs.
set(precis_shareddir "${CMAKE_INSTALL_LIBDIR}")
if(MINGW)
  set(precis_shareddir "${CMAKE_INSTALL_BINDIR}")
endif()

# Both package files find the others from their own place, so the prefix can be moved.
set(precis_cmakedir "${CMAKE_INSTALL_LIBDIR}/cmake/precis")
file(RELATIVE_PATH precis_pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" precis_pc_prefix "${precis_pc_prefix}")
file(RELATIVE_PATH precis_pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH precis_pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM precis_system_libraries PREPEND -l OUTPUT_VARIABLE precis_pc_private)
list(JOIN precis_pc_private " " precis_pc_private)
configure_file(precis-ffi/cmake/precis.pc.in precis.pc @ONLY)
configure_package_config_file(precis-ffi/cmake/precis-config.cmake.in precis-config.cmake
  INSTALL_DESTINATION "${precis_cmakedir}" PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR precis_shareddir)
write_basic_package_version_file(precis-config-version.cmake COMPATIBILITY SameMajorVersion)

# The components are library, development and command, beside those of the server pieces.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
install(PROGRAMS "${precis_libdir}/${precis_soname}" DESTINATION "${precis_shareddir}")
install(FILES LICENSE-APACHE LICENSE-MIT LICENSE-UNICODE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/precis")

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)
install(FILES include/precis.h TYPE INCLUDE)
install(FILES "${precis_libdir}/${precis_link_name}" "${precis_libdir}/libprecis.a" TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/precis.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES "${PROJECT_BINARY_DIR}/precis-config.cmake" "${PROJECT_BINARY_DIR}/precis-config-version.cmake"
  precis-ffi/cmake/precis-targets.cmake DESTINATION "${precis_cmakedir}")

if(PRECIS_COMMAND)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command)
  install(PROGRAMS "${precis_built}/precis${CMAKE_EXECUTABLE_SUFFIX}" TYPE BIN)
  include(precis-cli/install.cmake)
endif()
