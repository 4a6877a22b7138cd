# Puts Cargo's libraries from FROM into TO, under the names and in the form in which they are installed.

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${TO}" COMMAND_ERROR_IS_FATAL ANY)
endfunction()

file(MAKE_DIRECTORY "${TO}")
if(SONAME MATCHES "\\.dll$")
  # Linking the archive into one object, as below, would break the imports that it holds.
  run("${CMAKE_COMMAND}" -E copy_if_different "${FROM}/${SONAME}" "${FROM}/${LINK_NAME}" "${FROM}/libprecis.a" .)
  return()
endif()
run("${CMAKE_COMMAND}" -E copy_if_different "${FROM}/${LINK_NAME}" "${SONAME}")
file(CREATE_LINK "${SONAME}" "${TO}/${LINK_NAME}" SYMBOLIC)

execute_process(COMMAND "${LINKER}" --help OUTPUT_VARIABLE linker_options ERROR_QUIET)
if(NOT OBJCOPY OR NOT linker_options MATCHES "--force-group-allocation")
  message(STATUS "precis: without GNU binutils, libprecis.a also has the symbols of Rust's runtime")
  run("${CMAKE_COMMAND}" -E copy_if_different "${FROM}/libprecis.a" libprecis.a)
elseif("${FROM}/libprecis.a" IS_NEWER_THAN "${TO}/libprecis.a")
  # Cargo's archive exposes Rust's runtime, which would clash with that of any other Rust library in the program.
  # Link it into one object, and leave only our functions global.
  file(READ "${HEADER}" header)
  string(REGEX MATCHALL "precis_[a-z_]+\\(" roots "${header}")
  list(TRANSFORM roots REPLACE "(.*)\\(" "--undefined=\\1")
  run("${LINKER}" -r --gc-sections --force-group-allocation ${roots} "${FROM}/libprecis.a" -o precis.o)
  run("${OBJCOPY}" --wildcard "--keep-global-symbol=precis_*" --strip-debug --remove-section=.llvm* precis.o)
  file(REMOVE "${TO}/libprecis.a")
  run("${AR}" crs libprecis.a precis.o)
endif()
