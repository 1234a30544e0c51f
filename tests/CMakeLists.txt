find_package(Catch2 REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)

# Builds <folder>_tests from the C++ files below tests/<folder>. Tests run from the project's root.
function(dewline_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  # Optimising Catch2's macros takes longer than running them unoptimised.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_precompile_headers(${folder}_tests PRIVATE <catch2/catch.hpp> <chrono> <filesystem> <functional> <fmt/core.h>)
  # Ours come first, so that their copies of inline functions win. ThreadSanitizer cannot see into Catch2's.
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} Catch2::Catch2WithMain ${RAPIDCHECK})
endfunction()

add_custom_target(unit_tests)
foreach(layer IN ITEMS core storage service api)
  dewline_tests(${layer} dewline_${layer})
  add_test(NAME ${layer} COMMAND ${layer}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${layer} PROPERTIES LABELS unit)
  add_dependencies(unit_tests ${layer}_tests)
endforeach()

if(NOT DEWLINE_SANITIZE)
  # These compare with reference data that is not ours to ship. Without it, they are reported as skipped.
  dewline_tests(conformance dewline_service)
  add_test(NAME conformance WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND sh -c "test -d ../shared || exit 77; exec '$<TARGET_FILE:conformance_tests>'")
  set_tests_properties(conformance PROPERTIES SKIP_RETURN_CODE 77)

  add_subdirectory(firmware)
endif()

add_subdirectory(bench)
add_subdirectory(fuzz EXCLUDE_FROM_ALL) # for clang-tidy; only DEWLINE_SANITIZE=fuzzer can link these
