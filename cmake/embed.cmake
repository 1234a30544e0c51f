# dewline_embed(TARGET FUNCTION FILE...) compiles the files into TARGET, and defines
# `std::span<const dewline::EmbeddedFile> FUNCTION()`, which lists them in the order given.
function(dewline_embed target function)
  string(MAKE_C_IDENTIFIER ${function} name)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} "-DFILES=${ARGN}" -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()

# The build step itself.
if(CMAKE_SCRIPT_MODE_FILE)
  set(rows "")
  foreach(path IN LISTS FILES)
    cmake_path(GET path FILENAME name)
    file(SIZE ${path} size)
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    string(APPEND rows "    {\"${name}\", {\"${escaped}\", ${size}}},\n")
  endforeach()
  string(REGEX MATCH "(.*)::(.*)" _ ${FUNCTION})
  file(WRITE ${OUTPUT} "#include \"core/base/embedded_file.hpp\"\nnamespace ${CMAKE_MATCH_1} {\n"
    "std::span<const EmbeddedFile> ${CMAKE_MATCH_2}() {\n  static constexpr EmbeddedFile files[] = {\n${rows}  };\n"
    "  return files;\n}\n}\n")
endif()
