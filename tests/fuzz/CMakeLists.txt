find_package(Boost 1.81 REQUIRED COMPONENTS url)

add_library(fuzzer OBJECT fuzzer.cpp)
target_link_libraries(fuzzer PUBLIC dewline_core)
target_link_options(fuzzer PUBLIC -fsanitize=fuzzer)

foreach(parser IN ITEMS blocks logger_files messages payloads queries)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE fuzzer)
endforeach()

target_sources(fuzz_queries PRIVATE ${PROJECT_SOURCE_DIR}/api/http/target.cpp)
target_link_libraries(fuzz_queries PRIVATE Boost::url)
